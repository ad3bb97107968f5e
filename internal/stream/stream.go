// Package stream reads words from a generator, a simulated circuit or a file through one
// interface, and turns them into bits or numbers.
package stream

import "github.com/lfsrsim/lfsrsim/gf2"

// A Source gives words. One wider than 64 bits takes several elements, least significant first.
type Source interface {
	Range() Range

	// Read fills dst and returns its length, or returns less with an error, such as io.EOF.
	Read(dst []uint64) (int, error)
}

// A Circuit is the output of a simulated core.
type Circuit interface {
	Fill(dst []uint64) error

	// Recurrence returns a characteristic polynomial that the words obey, if one is known.
	Recurrence() (char gf2.Poly, ok bool)
}

// FromCircuit returns the words of a simulated core.
func FromCircuit(words Circuit, r Range) Source { return simulated{words, r} }

type simulated struct {
	words Circuit
	r     Range
}

func (s simulated) Range() Range { return s.r }

func (s simulated) Read(dst []uint64) (int, error) {
	if err := s.words.Fill(dst); err != nil {
		return 0, err
	}
	return len(dst), nil
}

// A Generator is a software model.
type Generator interface {
	Range() Range
	Fill(dst []uint64)
}

// A FloatFiller is a generator that turns its own words into numbers in [0, 1).
type FloatFiller interface {
	FillFloats(words []uint64, u []float64)
}

// FromGenerator returns the words of a software model.
func FromGenerator(g Generator) Source {
	floats, _ := g.(FloatFiller)
	return generated{g, floats}
}

type generated struct {
	Generator
	floats FloatFiller // or nil
}

func (g generated) Read(dst []uint64) (int, error) {
	g.Fill(dst)
	return len(dst), nil
}
