package table

import (
	"encoding/binary"
	"hash/maphash"
	"strings"
)

// index numbers names as they come. A table of ten million moves looks up as many names, in no
// order, and each place in memory that a look-up reads costs a wait. A map would read three. Here
// a short name is held in its slot, so that one is enough.
type index struct {
	names []string
	// slots is a hash table with linear probing. Its length is a power of 2.
	slots []slot
	seed  maphash.Seed
	// folded, if it is not nil, has the number of each name in lower case, and takes the place of slots.
	folded map[string]int32
}

// key is a name's first bytes and its length. A long name has its hash in place of the first 8.
type key struct {
	head uint64
	tail [3]byte
	size uint8
}

// keyBytes is the length of the longest name that a key holds whole.
const keyBytes = 11

type slot struct {
	key
	// number is that of the name, from 1. It is 0 in an empty slot.
	number int32
}

func newIndex() *index {
	const firstSize = 16
	return &index{slots: make([]slot, firstSize), seed: maphash.MakeSeed()}
}

// ignoreCase makes an empty index take names that differ only in letter case for the first of them.
func (x *index) ignoreCase() { x.folded = map[string]int32{} }

func (x *index) keyOf(name string) key {
	if len(name) > keyBytes {
		return key{head: maphash.String(x.seed, name), size: keyBytes + 1}
	}
	var padded [keyBytes]byte
	copy(padded[:], name)
	return key{binary.LittleEndian.Uint64(padded[:]), [3]byte(padded[8:]), uint8(len(name))}
}

// home is the place from which a key is sought. It multiplies by 2⁶⁴ over the golden ratio, twice,
// which scatters names that differ by one digit.
func (x *index) home(k key) int {
	const golden = 0x9e3779b97f4a7c15
	hash := k.head * golden
	hash = (hash ^ hash>>32 ^ uint64(k.tail[0]) ^ uint64(k.tail[1])<<8 ^ uint64(k.tail[2])<<16) * golden
	return int(hash>>33) & (len(x.slots) - 1)
}

// slotFor returns the slot that holds a name, or the empty one where it belongs.
func (x *index) slotFor(k key, name string) *slot {
	for at := x.home(k); ; at = (at + 1) & (len(x.slots) - 1) {
		s := &x.slots[at]
		if s.number == 0 || s.key == k && (k.size <= keyBytes || x.names[s.number-1] == name) {
			return s
		}
	}
}

func (x *index) find(name string) (number int32, known bool) {
	if x.folded != nil {
		number, known = x.folded[strings.ToLower(name)]
		return number, known
	}
	s := x.slotFor(x.keyOf(name), name)
	return s.number - 1, s.number > 0
}

// number returns a name's number, and gives it the next one if it is new.
func (x *index) number(name string) int32 {
	if number, known := x.find(name); known {
		return number
	}
	number := int32(len(x.names))
	x.names = append(x.names, strings.Clone(name)) // so that the file can be freed
	if x.folded != nil {
		x.folded[strings.ToLower(name)] = number
		return number
	}
	if 2*len(x.names) > len(x.slots) {
		x.grow()
	}
	k := x.keyOf(name)
	*x.slotFor(k, name) = slot{k, number + 1}
	return number
}

func (x *index) grow() {
	old := x.slots
	x.slots = make([]slot, 2*len(old))
	for _, s := range old {
		if s.number > 0 {
			*x.slotFor(s.key, x.names[s.number-1]) = s
		}
	}
}

// twins returns two names that differ only in letter case, if there are any.
func (x *index) twins() (one, other string, exist bool) {
	capitalised := map[string]string{}
	for _, name := range x.names {
		lower := strings.ToLower(name)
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
