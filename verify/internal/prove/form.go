package prove

import (
	"encoding/binary"
	"iter"
	"math/bits"
)

// A form is an XOR of terms, where term 0 is the constant 1. It is held as the words of a bit set
// that are not zero, each after its index, in a string so that it can be compared and be a key.
type form string

const (
	record = 4 + 8

	zero form = ""
	one  form = "\x00\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00"
)

func appendRecord(b []byte, index uint32, word uint64) []byte {
	return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint32(b, index), word)
}

func (f form) index() uint32 { return binary.LittleEndian.Uint32([]byte(f[:4])) }
func (f form) word() uint64  { return binary.LittleEndian.Uint64([]byte(f[4:record])) }

func term(t int) form {
	return form(appendRecord(make([]byte, 0, record), uint32(t/64), 1<<(t%64)))
}

func level(high bool) form {
	if high {
		return one
	}
	return zero
}

func (f form) plus(g form) form {
	if f == zero || g == zero {
		return f + g
	}
	sum := make([]byte, 0, 32*record)
	for f != zero && g != zero {
		switch i, j := f.index(), g.index(); {
		case i < j:
			sum, f = append(sum, f[:record]...), f[record:]
		case i > j:
			sum, g = append(sum, g[:record]...), g[record:]
		default:
			if word := f.word() ^ g.word(); word != 0 {
				sum = appendRecord(sum, i, word)
			}
			f, g = f[record:], g[record:]
		}
	}
	return form(append(append(sum, f...), g...))
}

func (f form) not() form { return f.plus(one) }

func (f form) has(t int) bool {
	for ; f != zero && f.index() <= uint32(t/64); f = f[record:] {
		if f.index() == uint32(t/64) {
			return f.word()>>(t%64)&1 == 1
		}
	}
	return false
}

// top returns the highest term, or 0 for either constant.
func (f form) top() int {
	if f == zero {
		return 0
	}
	last := f[len(f)-record:]
	return 64*int(last.index()) + bits.Len64(last.word()) - 1
}

// linear returns the form without its constant.
func (f form) linear() form { return f.plus(level(f.has(0))) }

func (f form) terms() iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; f != zero; f = f[record:] {
			for base, word := 64*int(f.index()), f.word(); word != 0; word &= word - 1 {
				if !yield(base + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// in returns the form's 64 lanes, given those of every term.
func (f form) in(values []uint64) (sum uint64) {
	for t := range f.terms() {
		sum ^= values[t]
	}
	return sum
}

// at returns the form's value, given the set of terms that are 1.
func (f form) at(set []uint64) uint64 {
	var sum uint64
	for ; f != zero; f = f[record:] {
		sum ^= f.word() & set[f.index()]
	}
	return uint64(bits.OnesCount64(sum) & 1)
}

func (f form) length() (terms int) {
	for ; f != zero; f = f[record:] {
		terms += bits.OnesCount64(f.word())
	}
	return terms
}

// over returns the form with each term replaced.
func (f form) over(replace func(t int) form) (sum form) {
	for t := range f.terms() {
		sum = sum.plus(replace(t))
	}
	return sum
}

// digest is a linear hash: that of a sum is the XOR of the digests.
func (f form) digest() (sum uint64) {
	for ; f != zero; f = f[record:] {
		sum ^= bits.RotateLeft64(f.word(), 7*int(f.index()))
	}
	return sum
}

// A system is forms that are all zero, in reduced echelon form: each one's top term is in no other.
type system []form

func (s system) reduce(f form) form {
	for _, row := range s {
		if f.has(row.top()) {
			f = f.plus(row)
		}
	}
	return f
}

// add reports false if the system then has no solution.
func (s *system) add(f form) bool {
	if f = s.reduce(f); f.top() == 0 {
		return f == zero
	}
	for i, row := range *s {
		if row.has(f.top()) {
			(*s)[i] = row.plus(f)
		}
	}
	*s = append(*s, f)
	return true
}
