package text

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
)

func encoded(t *testing.T, page encoding.Encoding, content string) []byte {
	t.Helper()
	data, err := page.NewEncoder().Bytes([]byte(content))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestShiftJISIsToldFromWesternText(t *testing.T) {
	// In Shift-JIS, 表 and 能 end in the byte of a backslash, and ポ in that of a bar.
	pages := map[string]encoding.Encoding{
		`title = "ポンプの性能表"`:        japanese.ShiftJIS,
		"時間|状態\n10|故障":             japanese.ShiftJIS,
		`title = "予定"`:             japanese.ShiftJIS,
		"the pump’s “seal” – Köln": charmap.Windows1252,
		"Größe;Ausfälle;cœur":      charmap.Windows1252,
		"l’été":                    charmap.Windows1252,
	}
	for want, page := range pages {
		got, name, err := Decode(encoded(t, page, want))
		if got != want || err != nil {
			t.Errorf("%q was read as %s: %q, %v", want, name, got, err)
		}
	}
}

func TestOnlyAGuessedEncodingIsDoubted(t *testing.T) {
	_, name, _ := Decode(encoded(t, charmap.Windows1251, "наработка"))
	if doubt := EncodingDoubt(name); !strings.Contains(doubt, "save it as UTF-8") {
		t.Errorf("%s: %q", name, doubt)
	}
	_, name, _ = Decode([]byte("наработка"))
	if doubt := EncodingDoubt(name); doubt != "" {
		t.Errorf("%s: %q", name, doubt)
	}
}
