package table

import (
	"hash/maphash"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// index numbers names as they come. A table of ten million moves looks up as many names, in no
// order, and each place in memory that a look-up reads costs a wait. A map would read three. Here
// a short name is held in its slot, so that one is enough.
type index struct {
	names []string
	// slots is a hash table with linear probing. Its length is a power of 2.
	slots []slot
	seed  maphash.Seed
	// fetched means nothing. It keeps the compiler from dropping the reads of fetch.
	fetched int32
	// folded, if it is not nil, has the number of each name as fold gives it.
	// It then takes the place of slots.
	folded map[string]int32
}

// keyBytes is the length of the longest name that a slot holds whole.
const keyBytes = 11

// slot is a name's key, with its number.
type slot struct {
	// head has the name's first 8 bytes, or the hash of a long one.
	// Tail has the other 3, and then the length up to keyBytes + 1.
	head uint64
	tail uint32
	// number counts from 1. It is 0 in an empty slot.
	number int32
}

func newIndex() *index {
	const firstSize = 16
	return &index{slots: make([]slot, firstSize), seed: maphash.MakeSeed()}
}

// fold returns a name in lower case, and with each accent joined to its letter.
func fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// ignoreCase makes an empty index take names that differ only in letter case for the first of them.
func (x *index) ignoreCase() { x.folded = map[string]int32{} }

func (x *index) keyOf(name string) (head uint64, tail uint32) {
	if len(name) > keyBytes {
		return maphash.String(x.seed, name), keyBytes + 1
	}
	for i := range min(len(name), 8) {
		head = head<<8 | uint64(name[i])
	}
	for i := 8; i < len(name); i++ {
		tail = tail<<8 | uint32(name[i])
	}
	return head, tail<<8 | uint32(len(name))
}

// home is the place from which a key is sought. It multiplies by 2⁶⁴ over the golden ratio, twice,
// which scatters names that differ by one digit.
func (x *index) home(head uint64, tail uint32) int {
	const golden = 0x9e3779b97f4a7c15
	hash := head * golden
	hash = (hash ^ hash>>32 ^ uint64(tail)) * golden
	return int(hash>>33) & (len(x.slots) - 1)
}

// slotFor returns the slot that holds a name with its key, or the empty one where it belongs.
func (x *index) slotFor(name string, head uint64, tail uint32) *slot {
	for at := x.home(head, tail); ; at = (at + 1) & (len(x.slots) - 1) {
		s := &x.slots[at]
		isSame := s.head == head && s.tail == tail
		if s.number == 0 || isSame && (len(name) <= keyBytes || x.names[s.number-1] == name) {
			return s
		}
	}
}

// fetch brings the slots of some moves' next states into the cache. Reads that follow each other
// this closely are served together, so that the look-ups then hardly wait.
func (x *index) fetch(moves []move) {
	const cachedSlots = 1 << 16 // which stay in the cache by themselves
	if len(x.slots) <= cachedSlots {
		return
	}
	var homes [fetchedMoves]int
	for i := range moves {
		homes[i] = x.home(x.keyOf(moves[i].next))
	}
	for _, home := range homes[:len(moves)] {
		x.fetched += x.slots[home].number
	}
}

// fetchedMoves is the most moves that fetch takes.
const fetchedMoves = 256

func (x *index) find(name string) (number int32, known bool) {
	if x.folded != nil {
		number, known = x.folded[fold(name)]
		return number, known
	}
	head, tail := x.keyOf(name)
	s := x.slotFor(name, head, tail)
	return s.number - 1, s.number > 0
}

// number returns a name's number, and gives it the next one if it is new.
func (x *index) number(name string) int32 {
	if number, known := x.find(name); known {
		return number
	}
	number := int32(len(x.names))
	x.names = append(roomy(x.names), strings.Clone(name)) // so that the file can be freed
	if x.folded != nil {
		x.folded[fold(name)] = number
		return number
	}
	if 2*len(x.names) > len(x.slots) {
		x.grow()
	}
	head, tail := x.keyOf(name)
	*x.slotFor(name, head, tail) = slot{head, tail, number + 1}
	return number
}

func (x *index) grow() {
	old := x.slots
	x.slots = make([]slot, 2*len(old))
	for _, s := range old {
		if s.number > 0 {
			*x.slotFor(x.names[s.number-1], s.head, s.tail) = s
		}
	}
}

// twins returns two names that differ only in letter case, if there are any.
func (x *index) twins() (one, other string, exist bool) {
	capitalised := map[string]string{}
	for _, name := range x.names {
		lower := fold(name)
		if lower == name {
			continue
		}
		if _, known := x.find(lower); known {
			return lower, name, true
		}
		if earlier, known := capitalised[lower]; known {
			return earlier, name, true
		}
		capitalised[lower] = name
	}
	return "", "", false
}
