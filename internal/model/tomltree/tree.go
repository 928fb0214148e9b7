// Package tomltree reads TOML into a typed tree that keeps the order of the
// keys and their places in the text, so that a value can be changed where it
// stands. It takes time in proportion to the text, however many keys a table has.
package tomltree

// Kind is what a Node holds.
type Kind int

// The kinds.
const (
	Table Kind = iota
	Array
	String
	Number
	Other // a boolean, a date or a time
)

// Span is a range of bytes in the text. To is past its last byte.
type Span struct{ From, To int }

// Node is a value with its key.
type Node struct {
	Kind Kind
	// Key is empty for the root, and for an element of an array.
	Key string
	// Text is a string's content, or any other single value as it was written.
	Text string
	// Children are a table's values or an array's elements, in the text's order.
	Children []*Node
	// Statements are the lines that define the node: its own "key = value" or
	// header, and those of everything below it. The root has none.
	Statements []Span
	// Value is where a single value stands, quotes included.
	Value Span

	// byKey finds the children of a large table.
	byKey map[string]*Node
	// defined says that the text has named this very node, and not only a node below it.
	defined bool
	// inline says that it was written in braces or brackets, to which nothing may be added.
	inline bool
}

// fewKeys is the size of table up to which a search is quicker than a map.
const fewKeys = 12

// Child returns the value of a key in a table, or nil.
func (n *Node) Child(key string) *Node {
	if n.byKey != nil {
		return n.byKey[key]
	}
	for _, child := range n.Children {
		if child.Key == key {
			return child
		}
	}
	return nil
}

// add puts a new child in a table, and returns it.
func (n *Node) add(child *Node) *Node {
	n.Children = append(n.Children, child)
	switch {
	case n.byKey != nil:
		n.byKey[child.Key] = child
	case len(n.Children) > fewKeys:
		n.byKey = map[string]*Node{}
		for _, each := range n.Children {
			n.byKey[each.Key] = each
		}
	}
	return child
}
