package text

import (
	"math"
	"testing"
)

func TestFormatting(t *testing.T) {
	for _, c := range [][2]string{
		{Number(49304.69576, 4), "49305"},
		{Number(6.939004, 4), "6.939"},
		{Number(3.462e-5, 3), "3.46e-5"},
		{Number(100, 4), "100"},
		{Number(math.Inf(-1), 4), "-∞"},
		{Outward(9.14579, 5, false), "9.1457"},
		{Outward(-9.14571, 5, false), "-9.1458"},
		{Safe("a\x1b[2Jb\n"), "a\ufffd[2Jb "},
		{Cell("=cmd()"), "'=cmd()"},
		{Cell("-1.5"), "-1.5"},
		{Suggest("wiebull", []string{"gamma", "weibull"}), `did you mean "weibull"?`},
		{Suggest("zzz", []string{"gamma", "weibull"}), "use gamma or weibull"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestDecodeReadsEveryEncodingAlike(t *testing.T) {
	for _, data := range []string{
		"aé\nb", "\xef\xbb\xbfaé\r\nb", "a\xe9\rb",
		"\xff\xfea\x00\xe9\x00\n\x00b\x00", "\xfe\xff\x00a\x00\xe9\x00\n\x00b", "a\x00\xe9\x00\n\x00b\x00",
	} {
		if got, _, err := Decode([]byte(data)); got != "aé\nb" || err != nil {
			t.Errorf("%q: got %q, %v", data, got, err)
		}
	}
	if _, _, err := Decode([]byte("PK\x03\x04\x14\x00")); err == nil {
		t.Error("a workbook was taken for text")
	}
}
