package menu

import (
	"slices"
	"strings"

	"mdptui/internal/text"
)

// rank says how well an item matches a search. Less is better.
type rank int

const (
	isItsKey rank = iota
	startsIt
	inItsTitle
	inItsDetail
	unmatched
)

// matches returns the items that a search finds, the best first. An empty search finds
// them all, and one that finds nothing is taken for a misspelt word.
func matches(items []Item, search string) []Item {
	search = strings.TrimSpace(search)
	if search == "" {
		return items
	}
	found := ranked(items, search)
	if len(found) > 0 {
		return found
	}
	var words []string
	for _, item := range items {
		words = append(words, strings.Fields(strings.ToLower(item.Title))...)
	}
	if meant, near := text.Nearest(search, words); near {
		return ranked(items, meant)
	}
	return nil
}

func ranked(items []Item, search string) []Item {
	var byRank [unmatched + 1][]Item
	for _, item := range items {
		r := rankOf(item, search)
		byRank[r] = append(byRank[r], item)
	}
	return slices.Concat(byRank[:unmatched]...)
}

func rankOf(item Item, search string) rank {
	if slices.Contains(strings.Fields(item.Name), search) || item.Name == ":"+search {
		return isItsKey
	}
	search = strings.ToLower(search)
	name, title := strings.ToLower(strings.TrimPrefix(item.Name, ":")), strings.ToLower(item.Title)
	switch {
	case strings.HasPrefix(title, search) || strings.HasPrefix(name, search):
		return startsIt
	case hasAll(item.Name+" "+title, search):
		return inItsTitle
	case hasAll(item.Name+" "+title+" "+item.Detail+" "+item.Group, search):
		return inItsDetail
	}
	return unmatched
}

// hasAll reports whether a text holds every word of a search, which is in lower case.
func hasAll(words, search string) bool {
	words = strings.ToLower(words)
	for word := range strings.FieldsSeq(search) {
		if !strings.Contains(words, word) {
			return false
		}
	}
	return true
}
