package stream

import (
	"github.com/lfsrsim/lfsrsim/internal/recurrence"
)

// Elements returns the bit stream of a source with a full range, 64 bits to a word with the
// earliest on top, if it can be computed in that form without making the source's own words.
// It may read ahead, so s must not be used afterwards.
func Elements(s Source) (Source, bool) {
	circuit, ok := s.(simulated)
	if !ok {
		return nil, false
	}
	// Every 64th word obeys the polynomial that the words do, so runs of 64 words do too, and
	// such a run fills as many elements as a word has bits.
	char, ok := circuit.words.Recurrence()
	size := s.Range().Bits
	if !ok || char.Degree()*size > recurrence.MaxHistory {
		return nil, false
	}
	start := Regroup(s, 64)
	return elements{recurrence.New(char, size, func(dst []uint64) error {
		_, err := start.Read(dst)
		return err
	})}, true
}

type elements struct{ *recurrence.Stream }

func (elements) Range() Range { return BitRange(64) }

func (e elements) Read(dst []uint64) (int, error) {
	if err := e.Fill(dst); err != nil {
		return 0, err
	}
	return len(dst), nil
}
