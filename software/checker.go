package software

import (
	"math/big"
	"math/bits"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// A Checker is the model of a PRBS checker core, clock for clock.
//
// It hunts until at least 64 bits, and the degree plus 32, have obeyed the recurrence in a row.
// Then it predicts from its own bits, and counts those that differ. It drops lock when over an
// eighth of a window of 256 bits, or of 8 words, is wrong.
type Checker struct {
	Locked, LostLock bool
	Errors, Bits     uint64 // each stops at its largest value

	// The widths of those two, up to 64. They start as 32 and 48.
	ErrorBits, CountBits int

	patterns []LFSRConfig
	width    int
	history  lineHistory
	streak   int
	inFlight []int // errors in the words not yet counted, oldest first; -1 for no word

	windowWords, windowErrors int
}

// NewChecker returns a checker just after reset. The patterns have one width.
func NewChecker(patterns ...LFSRConfig) *Checker {
	c := &Checker{ErrorBits: 32, CountBits: 48, patterns: patterns, width: max(1, patterns[0].Width), history: lineHistory{bits: new(big.Int)}}
	for _, p := range patterns {
		c.history.length = max(c.history.length, p.Feedback.Degree())
	}
	c.inFlight = make([]int, 1+(bits.Len(uint(c.width-1))+2)/3)
	c.flush()
	return c
}

func (c *Checker) flush() {
	for i := range c.inFlight {
		c.inFlight[i] = -1
	}
}

// onLine returns the constant term of a pattern's recurrence, as the line sees it.
func onLine(p LFSRConfig) uint {
	if p.Affine() != (p.Invert && p.Feedback.Terms()%2 == 1) {
		return 1
	}
	return 0
}

// stuck reports a history of one level that predicts that level again.
func (c *Checker) stuck(p LFSRConfig) bool {
	ones := limbs.Ones(p.Feedback.Degree())
	recent := new(big.Int).And(c.history.bits, ones)
	return (recent.Sign() == 0 || recent.Cmp(ones) == 0) && c.history.predict(tapsOf(p.Feedback))^onLine(p) == recent.Bit(0)
}

// Clock applies a rising edge. The word is its bits, earliest first, or nil if the enable is low.
// A pattern that does not exist stands for the first.
func (c *Checker) Clock(word []uint, pattern int, clear bool) {
	if pattern >= len(c.patterns) {
		pattern = 0
	}
	p, wasLocked, arrived := c.patterns[pattern], c.Locked, c.inFlight[0]
	stuck, errors := c.stuck(p), -1
	if word != nil {
		errors = c.take(word, p, stuck)
	}
	c.inFlight = append(c.inFlight[1:], errors)

	flooded := c.count(arrived)
	if clear {
		c.Errors, c.Bits, c.LostLock = 0, 0, false
	}
	if wasLocked && (flooded || stuck) {
		c.Locked, c.LostLock, c.windowWords, c.windowErrors = false, true, 0, 0
		c.flush()
	}
}

// take returns the errors in a word, or -1 while hunting.
func (c *Checker) take(word []uint, p LFSRConfig, stuck bool) int {
	needed, taps := max(64, c.history.length+32), tapsOf(p.Feedback)
	predicted := lineHistory{new(big.Int).Set(c.history.bits), c.history.length}
	errors, good := 0, !stuck
	for i, received := range word {
		bit := predicted.predict(taps) ^ onLine(p)
		if predicted.push(bit); bit != received {
			errors, good = errors+1, good && i < len(word)-needed
		}
		c.history.push(received)
	}
	if c.Locked {
		c.history = predicted
		return errors
	}
	if c.streak++; !good {
		c.streak = 0
	} else if c.streak*c.width >= needed {
		c.Locked, c.streak = true, 0
	}
	return -1
}

// count adds a word that has come through the pipeline, and reports too many errors in its window.
func (c *Checker) count(errors int) (flooded bool) {
	if errors < 0 {
		return false
	}
	c.Errors += min(uint64(errors), limbs.Mask(c.ErrorBits)-c.Errors)
	c.Bits += min(uint64(c.width), limbs.Mask(c.CountBits)-c.Bits)
	words := max(8, (256+c.width-1)/c.width)
	c.windowWords, c.windowErrors = c.windowWords+1, c.windowErrors+errors
	flooded = c.windowErrors > words*c.width/8
	if c.windowWords == words {
		c.windowWords, c.windowErrors = 0, 0
	}
	return flooded
}
