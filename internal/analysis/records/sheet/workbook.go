package sheet

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"mdptui/internal/text"
)

// workbook is an .xlsx file: a zip archive of XML parts.
type workbook struct {
	parts      map[string]*zip.File // by path, in lower case
	size       int                  // of all the parts, unpacked
	worksheets []*worksheet
	formats    []format // by the index of a cell's style
	// serialOf1970 is the workbook's number for that year's first day. Old Macs count from 1904.
	serialOf1970 float64

	unpacking sync.Mutex // guards strings, and the content of the worksheets
	strings   []string   // the texts that cells share; nil until they are needed
}

var errTooLarge = fmt.Errorf("the workbook unpacks to more than the limit of %d MB; "+
	"save the worksheet that you need as CSV", MaxUnpackedMB)

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged (%w); save it again, or as CSV", cause)
}

func openWorkbook(data []byte) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, damaged(err)
	}
	w := &workbook{parts: map[string]*zip.File{}, serialOf1970: serialOf1970}
	// The archive's reader fails on a part that is larger than it claims, so the claims will do.
	for _, part := range archive.File {
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		if path.Ext(name) != ".xml" && path.Ext(name) != ".rels" {
			continue
		}
		w.parts[name] = part
		w.size += int(min(part.UncompressedSize64, MaxUnpackedMB<<20+1))
		if w.size > MaxUnpackedMB<<20 {
			return nil, errTooLarge
		}
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("it is an archive, but no .xlsx workbook; " +
			"unpack it, or from a spreadsheet save it as .xlsx or CSV")
	}
	if err := errors.Join(w.readContents(), w.readFormats()); err != nil {
		return nil, err
	}
	return w, nil
}

// decode reads one of the small parts into a struct. A missing part leaves it as it is.
func decode[T any](w *workbook, name string, into *T) error {
	// Even a workbook with the most styles that a spreadsheet allows has less.
	const largestMB = 32
	part := w.parts[name]
	if part == nil {
		return nil
	}
	if part.UncompressedSize64 > largestMB<<20 {
		return fmt.Errorf("the workbook's %s is larger than the limit of %d MB; "+
			"save the worksheet that you need as CSV", name, largestMB)
	}
	reader, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = reader.Close() }()
	if err := xml.NewDecoder(reader).Decode(into); err != nil {
		return damaged(err)
	}
	return nil
}

// readContents lists the worksheets, and finds the part that holds each.
func (w *workbook) readContents() error {
	var contents struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var links struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	err := errors.Join(decode(w, "xl/workbook.xml", &contents),
		decode(w, "xl/_rels/workbook.xml.rels", &links))
	if contents.Properties.From1904 {
		const daysFrom1900To1904 = 1462
		w.serialOf1970 -= daysFrom1900To1904
	}
	parts := map[string]*zip.File{}
	for _, link := range links.All {
		name, isAbsolute := strings.CutPrefix(strings.ToLower(link.Target), "/")
		if !isAbsolute {
			name = path.Join("xl", name)
		}
		parts[link.ID] = w.parts[name]
	}
	taken := map[*zip.File]bool{}
	for _, sheet := range contents.Sheets {
		part := parts[sheet.Link]
		if part == nil || taken[part] {
			return errors.Join(err, damaged(errors.New("a worksheet is missing")))
		}
		taken[part] = true
		hidden := sheet.State != "" && sheet.State != "visible"
		w.worksheets = append(w.worksheets, &worksheet{name: sheet.Name, hidden: hidden, part: part})
	}
	return err
}

// WorksheetsError is the error for a workbook in which several worksheets would serve.
type WorksheetsError struct{ Names []string }

func (e WorksheetsError) Error() string {
	return "it has a table in each of the worksheets " + text.Safe(text.List(e.Names, "and"))
}

// table finds the table in the named worksheet or, without a name, in the one that has it.
func (w *workbook) table(ctx context.Context, name string, judge Judge) (*Table, error) {
	searched, err := w.named(name)
	if err != nil {
		return nil, err
	}
	var best candidate
	var sufficient, filled []string
	for _, sheet := range searched {
		if err := w.unpack(ctx, sheet); err != nil {
			return nil, err
		}
		found := findHeader(sheet.content, Cells, judge)
		if sheet.columns > 0 {
			filled = append(filled, sheet.name)
		}
		if found.table == nil {
			continue
		}
		sheet.complete(found.table)
		found.enough = found.enough && found.hasRows
		if found.enough {
			sufficient = append(sufficient, sheet.name)
		}
		if found.enough || !best.enough && found.points() > best.points() {
			best = found
		}
	}
	if len(sufficient) > 1 {
		return nil, WorksheetsError{sufficient}
	}
	if best.table == nil {
		return nil, ErrEmpty
	}
	best.table.Others = slices.DeleteFunc(filled, func(other string) bool {
		return other == best.table.Worksheet
	})
	return best.table, nil
}

// named returns the worksheet of a name or a number, or all that show if the name is empty.
func (w *workbook) named(name string) ([]*worksheet, error) {
	var names []string
	var visible []*worksheet
	for _, sheet := range w.worksheets {
		if name != "" && strings.EqualFold(strings.TrimSpace(sheet.name), strings.TrimSpace(name)) {
			return []*worksheet{sheet}, nil
		}
		names = append(names, sheet.name)
		if !sheet.hidden {
			visible = append(visible, sheet)
		}
	}
	if name == "" {
		return visible, nil
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(names) {
		return w.worksheets[number-1 : number], nil
	}
	return nil, fmt.Errorf("there is no worksheet %s; %s", text.Quote(name), text.Suggest(name, names))
}
