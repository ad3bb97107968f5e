package model

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/software"
)

// A crc keeps its register reflected if its input is, so that a byte needs no reversing.
type crc struct {
	software.CRC
	X    vector
	Word word
}

func newCRC(s subject) (form, error) {
	p, width, _ := s.CRC()
	return &crc{p, s.vector(p.Width), word{s.vector(width), p.ReflectIn}}, nil
}

func (*crc) template() string { return "crc" }

// Held returns a value as the register holds it.
func (m *crc) Held(x uint64) uint64 { return pick(m.ReflectIn, bits.Reverse64(x)>>(64-m.Width), x) }

// Entry is the smallest type for the table, which firmware has to find room for.
func (m *crc) Entry() string { return fmt.Sprintf("uint%d_t", 8*limbs.RawBytes(m.Width)) }

// Table returns the register that each byte leaves, from zero.
func (m *crc) Table() []uint64 {
	table, poly := make([]uint64, 256), m.Held(m.Poly)
	for b := range table {
		x := uint64(0)
		for i := range 8 {
			if m.ReflectIn {
				x = x>>1 ^ poly*((x^uint64(b>>i))&1)
			} else {
				x = x<<1&limbs.Mask(m.Width) ^ poly*((x>>(m.Width-1)^uint64(b>>(7-i)))&1)
			}
		}
		table[b] = x
	}
	return table
}

// Lookup returns the expression for the register crc after a byte.
func (m *crc) Lookup(table, b string) string {
	switch {
	case m.Width == 8 || m.Width < 8 && m.ReflectIn:
		return fmt.Sprintf("%s[crc ^ %s]", table, b)
	case m.Width < 8:
		return fmt.Sprintf("%s[(crc << %d) ^ %s]", table, 8-m.Width, b)
	case m.ReflectIn:
		return fmt.Sprintf("%s[(crc ^ %s) & 0xFF] ^ (crc >> 8)", table, b)
	}
	return fmt.Sprintf("%s[(crc >> %d) ^ %s] ^ (%s)", table, m.Width-8, b, m.X.Masked("crc << 8"))
}

// Shifted returns the register crc after one move, and Leaving the bit that this drops.
func (m *crc) Shifted() string { return shifter{vector: m.X, Left: !m.ReflectIn}.Shifted("crc") }

func (m *crc) Leaving() string { return m.X.shifted("crc", pick(m.ReflectIn, 0, m.Width-1)) }

// TopBits is the size of the top limb of a wide word.
func (m *crc) TopBits() int { return m.Word.Bits - 64*m.Word.Last() }

func (m *crc) try(t *trial) {
	const value = " put(model_value(&s));"
	wordFunc := pick(m.Word.Wide(), "model_update_array", "model_update_word")
	register := m.Init
	feed := func(w word, x *big.Int) {
		for i := range w.places() {
			register = m.Update(register, x.Bit(i))
		}
	}
	t.init()
	for range t.mainRun(m.Word.Bits) {
		in := t.random(m.Word.Bits)
		feed(m.Word, in)
		t.word(call{"update_word", wordFunc + "(&s, " + m.Word.argument(0) + ");" + value, "m.update_word(a[0]) or m.value"}, values(in), values(m.Finish(register))...)
	}
	t.phase("every count of bits")
	for count := range 65 {
		in := t.random(count)
		feed(word{vector{Bits: count}, m.ReflectIn}, in)
		t.word(call{"update_bits", "model_update_bits(&s, *a[0], (unsigned)*a[1]);" + value, "m.update_bits(a[0], a[1]) or m.value"},
			append(values(in), values(count)...), values(m.Finish(register))...)
	}
	// From the same start, each byte alone reads a different entry of the table.
	t.phase("messages of bytes")
	for i := range 256 + 64 {
		message, in := []byte{byte(i)}, new(big.Int)
		if i >= 256 {
			message = t.random(8 * (i - 256)).FillBytes(make([]byte, i-256))
		}
		for _, b := range message {
			feed(word{vector{Bits: 8}, m.ReflectIn}, big.NewInt(int64(b)))
		}
		args := append(values(in.SetBytes(message)), values(len(message))...)
		const inC, inPython = "bytes(a[0], *a[1]), *a[1]", "a[0].to_bytes(a[1], 'big')"
		t.word(call{"update", "model_update(&s, " + inC + ");" + value, "m.update(" + inPython + ") or m.value"}, args, values(m.Finish(register))...)
		t.do(call{"compute", "put(model_compute(" + inC + "));", "module['compute'](" + inPython + ")"}, args, values(m.Sum(message))...)
	}
}
