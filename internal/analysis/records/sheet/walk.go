package sheet

import (
	"archive/zip"
	"bufio"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// elementVisitor is told of each element of a large part, as it is read.
type elementVisitor interface {
	start(element xml.StartElement) error
	// end is called at the end of a cell or of a shared string, with its text.
	end(value string) error
}

// contextReader fails once its context has ended.
type contextReader struct {
	ctx context.Context
	io.Reader
}

func (r contextReader) Read(into []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(into)
}

// walk streams a part's elements to a visitor.
func walk(ctx context.Context, part *zip.File, visitor elementVisitor) error {
	reader, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = reader.Close() }()
	const bufferSize = 1 << 16
	decoder := xml.NewDecoder(bufio.NewReaderSize(contextReader{ctx, reader}, bufferSize))
	w := walker{visitor: visitor}
	for {
		token, err := decoder.RawToken()
		switch {
		case errors.Is(err, io.EOF) && w.depth == 0:
			return nil
		case errors.Is(err, io.EOF):
			return damaged(io.ErrUnexpectedEOF)
		case err != nil && ctx.Err() != nil:
			return Stopped(ctx, "reading")
		case err != nil:
			return damaged(err)
		}
		if err := w.take(token); err != nil {
			return err
		}
	}
}

// walker gathers the text of values, for a visitor.
type walker struct {
	visitor  elementVisitor
	depth    int
	value    []byte
	inValue  bool
	phonetic bool // inside a guide to how Japanese text is spoken, which is no part of the text
}

func (w *walker) take(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		w.depth++
		switch token.Name.Local {
		case "c", "si":
			w.value = w.value[:0]
		case "v", "t":
			w.inValue = !w.phonetic
		case "rPh":
			w.phonetic = true
		}
		return w.visitor.start(token)
	case xml.CharData:
		if w.inValue {
			w.value = append(w.value, token...)
		}
	case xml.EndElement:
		w.depth--
		w.inValue = false
		switch token.Name.Local {
		case "c", "si":
			return w.visitor.end(string(w.value))
		case "rPh":
			w.phonetic = false
		}
	}
	return nil
}

// sharedStrings gathers the texts to which cells refer by number.
type sharedStrings struct{ all []string }

func (*sharedStrings) start(xml.StartElement) error { return nil }

func (s *sharedStrings) end(value string) error {
	s.all = append(s.all, oneLine(value))
	return nil
}

// oneLine replaces the characters that would end a cell or a row.
func oneLine(cell string) string {
	const escapedReturn = "_x000D_"
	return strings.Map(func(r rune) rune {
		if r < ' ' {
			return ' '
		}
		return r
	}, strings.ReplaceAll(cell, escapedReturn, ""))
}
