package netlist

import "fmt"

// A ResetStyle is the polarity and timing of a design's reset.
type ResetStyle uint8

// The reset styles. ResetNone has no reset input, and relies on power-up values.
const (
	ResetSync ResetStyle = iota
	ResetAsync
	ResetSyncLow
	ResetAsyncLow
	ResetNone
)

// Async reports whether reset acts without waiting for the clock.
func (s ResetStyle) Async() bool { return s == ResetAsync || s == ResetAsyncLow }

// ActiveLow reports whether a 0 resets.
func (s ResetStyle) ActiveLow() bool { return s == ResetSyncLow || s == ResetAsyncLow }

// PortName returns the name of the reset input, or "" if there is none.
func (s ResetStyle) PortName() string {
	switch {
	case s == ResetNone:
		return ""
	case s.ActiveLow():
		return "rst_n"
	}
	return "rst"
}

// String returns the style as the --reset flag spells it.
func (s ResetStyle) String() string {
	if s > ResetNone {
		return fmt.Sprint(uint8(s))
	}
	return [...]string{"sync", "async", "sync-low", "async-low", "none"}[s]
}
