// Package sheet reads a table of cells from a file as people save it: text in any usual
// encoding and with any usual separator, or an .xlsx workbook. It finds the header under a
// title, and reads numbers and dates in their usual spellings. What a column means is for its
// caller to say.
//
// Open a File, take its Table, and visit the rows with Each as often as needed. The work is
// linear in the file's size, and stops soon after its context ends.
package sheet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"mdptui/internal/store/userfile"
	"mdptui/internal/text"
)

// The limits, beyond which a file is refused at once.
const (
	// MaxFileMB limits a file, which is held in memory.
	MaxFileMB = 512
	// MaxUnpackedMB limits a workbook once it is unpacked. It allows about five million cells.
	MaxUnpackedMB = 256
	// MaxColumns limits a row. It is four times the width of a worksheet.
	MaxColumns = 65536
)

// StandardInput is the path that stands for it.
const StandardInput = "-"

// File is the content of a text file or a workbook. It may be read by several goroutines.
type File struct {
	// Name is how messages call the file.
	Name string
	// Encoding is that of a text file. It is empty for a workbook.
	Encoding string
	// Size is the number of bytes that it holds, once unpacked.
	Size int

	content  string
	workbook *workbook // nil for a text file
}

// Open reads the file at a path. The path StandardInput reads stdin, unless that is nil.
func Open(ctx context.Context, path string, stdin io.Reader) (*File, error) {
	type outcome struct {
		file *File
		err  error
	}
	// A read from a pipe or a terminal cannot be cancelled, so it is left behind.
	done := make(chan outcome, 1)
	go func() {
		file, err := open(path, stdin)
		done <- outcome{file, err}
	}()
	select {
	case <-ctx.Done():
		return nil, Stopped(ctx, "reading")
	case opened := <-done:
		return opened.file, opened.err
	}
}

func open(path string, stdin io.Reader) (*File, error) {
	var data []byte
	var err error
	name := text.Safe(path)
	if path == StandardInput && stdin != nil {
		name = "standard input"
		data, err = readStream(stdin)
	} else {
		data, err = userfile.Read(path, MaxFileMB)
	}
	if err != nil {
		return nil, err
	}
	file, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	file.Name = name
	return file, nil
}

func readStream(stdin io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(stdin, MaxFileMB<<20+1))
	if len(data) > MaxFileMB<<20 {
		return nil, fmt.Errorf("standard input is larger than the limit of %d MB", MaxFileMB)
	}
	return data, userfile.Explain("read", "standard input", err)
}

// otherFormats are the files that users may take for a table, by their first bytes.
var otherFormats = [...]struct{ start, cure string }{
	{"\xd0\xcf\x11\xe0", "it is an old .xls workbook, or one with a password; " +
		"save it as .xlsx without a password, or as CSV"},
	{"\x1f\x8b", "it is packed with gzip; unpack it first"},
	{"%PDF-", "it is a PDF; copy its table into a spreadsheet, and save that as .xlsx or CSV"},
}

// Parse takes a file from its bytes, which it keeps and which must not change. Its kind is told by
// its content, whatever its name.
func Parse(data []byte) (*File, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		book, err := openWorkbook(data)
		if err != nil {
			return nil, err
		}
		return &File{Size: book.size, workbook: book}, nil
	}
	for _, format := range otherFormats {
		if bytes.HasPrefix(data, []byte(format.start)) {
			return nil, errors.New(format.cure)
		}
	}
	content, encoding, err := text.DecodeShared(data)
	if err != nil {
		return nil, err
	}
	if isMarkup(content) {
		return nil, errors.New("it holds HTML, XML or JSON; " +
			"open it in a spreadsheet, and save it as .xlsx or CSV")
	}
	return &File{Encoding: encoding, Size: len(content), content: content}, nil
}

func isMarkup(content string) bool {
	const enough = 200
	start := strings.ToLower(strings.Join(strings.Fields(content[:min(len(content), enough)]), ""))
	for _, mark := range []string{"<?xml", "<html", "<!doctype", "<table", `[{"`, `{"`} {
		if strings.HasPrefix(start, mark) {
			return true
		}
	}
	return false
}

// stopError words the end of a context, and still matches its error.
type stopError struct {
	work  string
	cause error
}

func (e stopError) Error() string { return e.work + " stopped: " + text.WhyStopped(e.cause) }

func (e stopError) Unwrap() error { return e.cause }

// Stopped returns nil while a context lasts, and then an error that says in words why some
// work, such as "reading", stopped.
func Stopped(ctx context.Context, work string) error {
	if ctx.Err() == nil {
		return nil
	}
	return stopError{work, ctx.Err()}
}
