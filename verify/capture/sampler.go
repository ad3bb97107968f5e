package capture

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/software"
)

// A row is the values of the signals at one moment, as text.
type row struct {
	line
	values   []string // by slot
	seconds  float64  // set only if a bit rate is in use
	newStart bool     // it does not follow the row before
}

// A sampler turns rows into words, by a clock, a bit rate, or one for each row.
type sampler struct {
	*Reader
	nextRow      func(*row) error
	data         bus
	valid, clock *control
	rate         float64

	current, previous row
	from              *row // the row that repeats are read from
	repeats           int
	edge              float64 // when the line last changed
	started, unknown  bool    // a word has been given; an unknown one has been noted
	part              []uint64
}

// longestRun is the most bits that one level may stand for. More is a pause in the signal.
const longestRun = 1 << 20

// newSampler chooses the signals. The function firstValues returns some values of one.
func (r *Reader) newSampler(signals []signal, firstValues func(signal) []string, o Options) (s *sampler, err error) {
	s = &sampler{Reader: r, rate: o.BitRate}
	if s.valid, err = findControl(signals, o.Valid, "valid"); err != nil {
		return nil, err
	}
	if s.clock, err = findControl(signals, o.Clock, "clock"); err != nil {
		return nil, err
	}
	if s.data, err = findData(signals, o.Signal, s.valid, s.clock); err != nil {
		return nil, err
	}
	r.layout += ", signal " + s.data.name()
	s.data = slices.Clone(s.data)
	width := 0
	for i := range s.data {
		part, own := &s.data[i], o
		if len(s.data) > 1 {
			own.Width, own.WidthHint = 0, 0
		}
		values := firstValues(*part)
		if part.width == 0 && !slices.ContainsFunc(values, func(v string) bool { return len(v) > 1 || v > "1" && v < "X" || v >= "a" && v < "x" }) {
			part.width = 1
		}
		if part.width == 1 {
			part.radix = 10
		} else if part.radix, part.width, err = r.settle(part.name, values, part.radix, part.width, own); err != nil {
			return nil, err
		}
		width += part.width
	}
	if s.valid != nil {
		r.layout += " while " + s.valid.name + " is " + s.valid.active
	}
	if s.clock != nil {
		r.layout += map[string]string{"1": ", at rising ", "0": ", at falling "}[s.clock.active] + s.clock.name
	}
	r.source, r.words, s.part = s, software.BitRange(width), make([]uint64, limbs.Count(width))
	return s, limit.Width.Check(width)
}

func (s *sampler) next(word []uint64) error {
	for {
		for s.repeats > 0 {
			s.repeats--
			switch err := s.take(word, s.from); {
			case err == nil:
				s.started = true
				return nil
			case err == errUnknown && s.started:
				if !s.unknown {
					s.note("unknown values, first at line %d, break the sequence", s.from.number)
				}
				s.started, s.unknown, s.repeats = false, true, 0
				return ErrBreak
			case err != errUnknown && err != errIdle:
				return s.from.errorf("%v", err)
			}
			s.repeats = 0
		}
		if err := s.advance(); err != nil {
			return err
		}
	}
}

// advance reads a row, and works out which row to sample and how often.
func (s *sampler) advance() error {
	s.current, s.previous = s.previous, s.current
	if err := s.nextRow(&s.current); err != nil {
		// The last level has no change to end it, but is known up to the last row.
		run := math.Round((s.previous.seconds - s.edge) * s.rate)
		if s.current = s.previous; err == io.EOF && run >= 1 && run <= longestRun {
			s.from, s.repeats, s.edge = &s.current, int(run), s.current.seconds
			return nil
		}
		return err
	}
	first := s.previous.values == nil || s.current.newStart
	switch s.from = &s.previous; {
	case s.clock != nil:
		before, beforeErr := s.level(&s.previous, s.clock)
		now, err := s.level(&s.current, s.clock)
		if err != nil && err != errUnknown {
			return s.current.errorf("%v", err)
		}
		if !first && beforeErr == nil && !before && now {
			s.repeats = 1
		}
	case s.rate == 0:
		s.from, s.repeats = &s.current, 1
	case first:
		s.edge = s.current.seconds
	case s.current.seconds < s.previous.seconds:
		return s.current.errorf("time runs backwards")
	case slices.ContainsFunc(s.data, func(p signal) bool { return s.current.values[p.slot] != s.previous.values[p.slot] }):
		// Timing restarts at each change, so a rate that is slightly off does not add up.
		run := math.Round((s.current.seconds - s.edge) * s.rate)
		if s.edge = s.current.seconds; !(run <= longestRun) {
			return ErrBreak
		}
		s.repeats = int(run)
	}
	if s.current.newStart && s.started {
		s.started = false
		return ErrBreak
	}
	return nil
}

var errIdle = errors.New("not valid")

func (s *sampler) level(r *row, c *control) (bool, error) {
	if r.values == nil {
		return false, errUnknown
	}
	var bit [1]uint64
	if err := parseWord(bit[:], r.values[c.slot], 10, 1); err == errUnknown {
		return false, err
	} else if err != nil {
		return false, fmt.Errorf("%s is %q, not 0 or 1", c.name, r.values[c.slot])
	}
	return (bit[0] == 1) == (c.active == "1"), nil
}

func (s *sampler) take(word []uint64, r *row) error {
	if s.valid != nil {
		if valid, err := s.level(r, s.valid); err != nil {
			return err
		} else if !valid {
			return errIdle
		}
	}
	clear(word)
	at := s.words.Bits
	for _, p := range s.data {
		part := s.part[:limbs.Count(p.width)]
		if err := parseWord(part, r.values[p.slot], p.radix, p.width); err != nil {
			return err
		}
		at -= p.width
		for i, limb := range part {
			if word[at/64+i] |= limb << (at % 64); at%64 > 0 && at/64+i+1 < len(word) {
				word[at/64+i+1] |= limb >> (64 - at%64)
			}
		}
	}
	return nil
}
