package claim

// A Table is a function of up to six bits: bit r is its value when they are the bits of r.
type Table uint64

// Columns are the tables of the six bits themselves.
var Columns = [6]uint64{
	0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
	0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000,
}

// Apply returns the function of its pins, in 64 lanes at once.
func (t Table) Apply(pins []uint64) uint64 {
	switch last := len(pins) - 1; last {
	case -1:
		return -uint64(t & 1)
	case 1:
		a, b := pins[0], pins[1]
		return (-uint64(t&1)&^a|-uint64(t>>1&1)&a)&^b | (-uint64(t>>2&1)&^a|-uint64(t>>3&1)&a)&b
	default:
		return t.Apply(pins[:last])&^pins[last] | (t>>(1<<last)).Apply(pins[:last])&pins[last]
	}
}

// Given returns the function with pin i held at a level.
func (t Table) Given(i int, high bool) Table {
	if high {
		t &= Table(Columns[i])
		return t | t>>(1<<i)
	}
	t &^= Table(Columns[i])
	return t | t<<(1<<i)
}

// Reads reports whether pin i ever matters.
func (t Table) Reads(i int) bool { return t.Given(i, false) != t.Given(i, true) }

// Affine reports whether the function is an XOR of pins, or the inverse of one.
func (t Table) Affine() bool {
	sum := -uint64(t & 1)
	for i, column := range Columns {
		sum ^= column & -uint64((t>>(1<<i)^t)&1)
	}
	return Table(sum) == t
}
