package records

import (
	"slices"
	"strings"
	"sync"
)

// wordList is a set of folded words, written as one text. A word that ends in * stands for all
// that start so. The set is built on first use, which keeps the program quick to start.
type wordList struct {
	source string

	build sync.Once
	whole map[string]bool
	stems map[string]bool
}

// Stems are between these lengths, in bytes.
const shortestStem, longestStem = 3, 16

func (l *wordList) has(word string) bool {
	l.build.Do(func() {
		l.whole, l.stems = map[string]bool{}, map[string]bool{}
		for entry := range strings.FieldsSeq(l.source) {
			if stem, isStem := strings.CutSuffix(entry, "*"); isStem {
				l.stems[stem] = true
			} else {
				l.whole[entry] = true
			}
		}
	})
	for end := shortestStem; end <= min(len(word), longestStem) && len(l.stems) > 0; end++ {
		if l.stems[word[:end]] {
			return true
		}
	}
	return l.whole[word]
}

func (l *wordList) hasAny(words []string) bool { return slices.ContainsFunc(words, l.has) }
