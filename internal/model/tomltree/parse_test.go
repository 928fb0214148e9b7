package tomltree

import (
	"errors"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
)

var samples = []string{
	"a = 1\n[b]\nc = 'x' # note\nd.e = [1, {f = 2}]\n[[g]]\n[g.h]\ni = true\n[[g]]\n[g.h]",
	"[a.b]\n[a]", "a = 1\na = 2", "[a]\n[a]", "a = {}\n[a.b]", "a = [1]\n[[a]]", "[[a]]\n[a]", "[a]\n[[a]]",
	"a.b = 1\na.b.c = 2", "a = { b = 1, b = 2 }", "a = 1\n[a.b]", "a.b = 1\n[a]", "a = ", "a = 0,1",
}

func TestItAcceptsWhatTheFullDecoderDoes(t *testing.T) {
	for _, source := range samples {
		var decoded map[string]any
		_, err := Parse(source)
		if want := toml.Unmarshal([]byte(source), &decoded); (err == nil) != (want == nil) {
			t.Errorf("%q: got %v, want %v", source, err, want)
		}
	}
}

func TestNodesKnowTheirPlaces(t *testing.T) {
	source := samples[0]
	root, err := Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	text := func(s Span) string { return source[s.From:s.To] }
	c := root.Child("b").Child("c")
	if c.Text != "x" || text(c.Value) != "'x'" || text(c.Statements[0]) != "c = 'x'" {
		t.Errorf("c is %+v", c)
	}
	var lines []string
	for _, span := range root.Child("g").Children[0].Statements {
		lines = append(lines, text(span))
	}
	if got := strings.Join(lines, "|"); got != "[[g]]|[g.h]|i = true" {
		t.Errorf("the first g is made of %q", got)
	}
}

func TestAnErrorKnowsItsPlace(t *testing.T) {
	for source, line := range map[string]int{"a = 1\n\na = 2": 3, "a = 1\nb = 0,1\nc = 2": 2} {
		var fault *Error
		if _, err := Parse(source); !errors.As(err, &fault) || strings.Count(source[:fault.Offset], "\n")+1 != line {
			t.Errorf("%q: got %#v, want line %d", source, err, line)
		}
	}
}
