// Package text reads and writes the words and numbers that users see and type.
package text

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Guessed is the encoding taken for bytes that are not Unicode. Numbers read the same in any code page.
const Guessed = "Windows-1252"

// Decode turns a file's bytes into UTF-8 with \n line ends, and names the
// encoding that it found.
func Decode(data []byte) (content, encodingName string, err error) {
	found, encodingName := detect(data)
	if encodingName == Guessed {
		data = fromWindows(data)
	} else if found != nil {
		if data, err = found.NewDecoder().Bytes(data); err != nil {
			return "", "", errors.New("it is not valid " + encodingName + " text; save it again as UTF-8")
		}
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.IndexByte(data, 0) >= 0 {
		return "", "", errors.New("it is not a text file; from a spreadsheet, save it as CSV")
	}
	content = strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a")
	content = strings.ReplaceAll(content, "\r\r\n", "\n")
	return strings.ReplaceAll(strings.ReplaceAll(content, "\r\n", "\n"), "\r", "\n"), encodingName, nil
}

func detect(data []byte) (encoding.Encoding, string) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	zerosAt := func(i int) bool { return len(data) >= 4 && data[i] == 0 && data[i+2] == 0 && data[1-i] != 0 }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case starts("\xff\xfe"), starts("\xfe\xff"), zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	case utf8.Valid(data):
		return nil, "UTF-8"
	}
	return nil, Guessed
}

// fromWindows reads bytes as Windows-1252. In a file that is mostly UTF-8, it does that to the stray bytes only.
func fromWindows(data []byte) []byte {
	balance := 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	converted := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if balance <= 0 || r == utf8.RuneError && size == 1 {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		converted, data = utf8.AppendRune(converted, r), data[size:]
	}
	return converted
}

// PlainSymbols replaces the signs that come with text pasted from a document
// by the ones on a keyboard.
func PlainSymbols(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return s
	}
	return pasted.Replace(s)
}

var pasted = strings.NewReplacer(
	"−", "-", "–", "-", "‐", "-", "‑", "-", "×", "*", "·", "*", "⋅", "*", "∗", "*", "÷", "/", "∕", "/",
	"≤", "<=", "≥", ">=", "≠", "!=", "π", "pi", "²", "^2", "³", "^3",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u3000", " ", "\u200b", "", "\ufeff", "",
)
