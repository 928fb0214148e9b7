package recordsview

import (
	"context"
	"errors"
	"strings"

	"mdptui/internal/analysis/fit"
	"mdptui/internal/analysis/records"
	"mdptui/internal/analysis/records/sheet"
)

// Loaded is a file of records, and what came of reading it.
type Loaded struct {
	file *sheet.File
	attempt
}

// attempt is what came of reading and fitting a file under one request.
type attempt struct {
	request fit.Request
	reading records.Reading
	// result is nil if there is an obstacle: a refusal of the file, or of the fit.
	result   *fit.Result
	obstacle *records.Doubt
}

// Load opens, reads and fits a file, which may take a while. It fails only if the request is bad,
// the file cannot be opened or the context ends. Anything else is for the user to settle.
func Load(ctx context.Context, path string, request fit.Request) (Loaded, error) {
	if err := request.Check(); err != nil {
		return Loaded{}, err
	}
	file, err := sheet.Open(ctx, path, nil)
	if err != nil {
		return Loaded{}, err
	}
	return Loaded{file, try(ctx, file, request)}, sheet.Stopped(ctx, "reading")
}

func try(ctx context.Context, file *sheet.File, request fit.Request) attempt {
	a := attempt{request: request}
	set, err := records.Read(ctx, file, request.Options)
	if refusal, isRefusal := errors.AsType[*records.Refusal](err); isRefusal {
		a.reading, a.obstacle = refusal.Reading, &refusal.Doubt
		a.reading.Doubts = nil // one question at a time
		return a
	}
	if err == nil {
		a.reading = set.Reading
		a.result, err = request.Fit(ctx, set)
	}
	if err != nil {
		cause, _, _ := strings.Cut(err.Error(), "\n") // the rest repeats the reading's doubts
		a.obstacle = &records.Doubt{Text: cause}
	}
	return a
}

// doubts returns what the user is asked or told about the reading, any obstacle first.
func (a attempt) doubts() []records.Doubt {
	if a.obstacle == nil {
		return a.reading.Doubts
	}
	return append([]records.Doubt{*a.obstacle}, a.reading.Doubts...)
}

// repeatable returns the request that gives the same reading on another day.
func (a attempt) repeatable() fit.Request {
	request := a.request
	request.Options = a.reading.Options
	return request
}
