package fit

import (
	"context"

	"github.com/spf13/pflag"

	"mdptui/internal/analysis/records"
	"mdptui/internal/text"
)

// Request says how to read and fit a file. The zero value guesses the columns and fits every law.
type Request struct {
	Law     string
	Options records.Options
}

// Register declares the flags that fill the request.
func (r *Request) Register(flags *pflag.FlagSet) {
	flags.StringVar(&r.Law, "law", "", "fit only the law `NAME`: "+text.List(Names(), "or"))
	flags.StringVar(&r.Options.Time, "time-column", "", "the `COLUMN` of ages, by name or number")
	flags.StringVar(&r.Options.Event, "event-column", "", "the `COLUMN` in which 1 is a failure, or none")
	flags.StringVar(&r.Options.Censored, "censored-column", "", "the `COLUMN` in which 1 is a unit still running")
	flags.StringVar(&r.Options.Entry, "entry-column", "", "the `COLUMN` of ages at which watching began, or none")
	flags.StringVar(&r.Options.Count, "count-column", "", "the `COLUMN` of units in each row, or none")
	flags.StringVar(&r.Options.Decimal, "decimal", "", "the records' decimal mark: `point|comma`")
}

// File reads records and fits them.
func (r Request) File(ctx context.Context, path string) (*Result, error) {
	set, err := records.ReadFile(path, r.Options)
	if err != nil {
		return nil, err
	}
	return Records(ctx, set, r.Law)
}
