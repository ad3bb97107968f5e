package testbench

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/hdlgen"
)

// A column is a port and its place in a row, counted in bits from the row's end.
type column struct {
	Port
	Low   int
	Check int // for an output, the bit that says whether to check it
}

func (c column) High() int { return c.Low + c.Width - 1 }

// Pieces cuts the column into parts that Verilator can print, the top one first.
func (c column) Pieces() []column {
	const most = 4096
	var pieces []column
	for low := (c.Width - 1) / most * most; low >= 0; low -= most {
		pieces = append(pieces, column{Port: Port{Width: min(most, c.Width-low)}, Low: low})
	}
	return pieces
}

// A layout is what the templates print.
type layout struct {
	*Bench
	In, Out                  []column
	RowBits                  int
	Edge, Wait, Upset, Whole int     // bit positions of the flags
	Count                    *column // of the cycles in a row; nil in format 1
	All, AtPorts             extent  // with the upsets, and without
	Upsets                   []Upset
	Omitted                  string   // what a bench without them leaves out
	Forced                   []string // the registers that they set
	Connections              []string
	Widths                   []widthCheck
}

func digits(width int) int { return (width + 3) / 4 }

// layout counts the rows, and refuses a bench that is too long as soon as that is clear.
func (b *Bench) layout() (*layout, error) {
	l := &layout{Bench: b, In: make([]column, len(b.Inputs)), Out: make([]column, len(b.Outputs))}
	for i, p := range slices.Backward(b.Outputs) {
		l.Out[i] = column{Port: p, Low: l.RowBits}
		l.RowBits += 4 * digits(p.Width)
	}
	for i, p := range slices.Backward(b.Inputs) {
		l.In[i] = column{Port: p, Low: l.RowBits}
		l.RowBits += 4 * digits(p.Width)
	}
	for i := range l.Out {
		l.Out[i].Check = l.RowBits + i
	}
	l.RowBits += 4 * digits(len(l.Out))
	if err := l.measure(); err != nil {
		return nil, err
	}
	if l.All.Cycles > l.All.Rows || l.Upsets != nil {
		l.Count = &column{Port: Port{Width: countBits}, Low: l.RowBits}
		l.RowBits += countBits
	}
	l.RowBits += 4
	l.Edge, l.Wait, l.Upset, l.Whole = l.RowBits-4, l.RowBits-3, l.RowBits-2, l.RowBits-1
	return l, nil
}

// An extent is how far a bench runs, and what it then leaves uncovered.
type extent struct {
	Rows, Cycles int
	Uncovered    string // "", or what follows the verdict
}

// maxClocks keeps a count of cycles within a Verilog or VHDL integer.
const maxClocks = 1<<31 - 1<<21

func (l *layout) measure() error {
	for c := range l.Cycles {
		if c.Upset != nil {
			l.Upsets = append(l.Upsets, *c.Upset)
			for _, r := range c.Upset.Registers {
				if err := hdlgen.Verilog.CheckName(r.Name); err != nil {
					return fmt.Errorf("a register to upset: %w", err)
				} else if !slices.Contains(l.Forced, r.Name) {
					l.Forced = append(l.Forced, r.Name)
				}
			}
		}
		switch l.All.Rows++; {
		case l.All.Rows > l.MaxCycles():
			return fmt.Errorf("the bench is past the limit of %d cycles at this width; check fewer words", l.MaxCycles())
		case c.Repeat < 0 || c.Repeat >= maxClocks-l.All.Cycles:
			return fmt.Errorf("the bench is past the limit of %d clocks; check fewer words", maxClocks)
		}
		if l.All.Cycles += 1 + c.Repeat; l.Upsets == nil {
			l.AtPorts = l.All
		}
	}
	if l.AtPorts.Rows == 0 || len(l.Out) == 0 {
		return fmt.Errorf("the bench for %s would check nothing", l.Name)
	}
	if l.LeftOut != nil {
		l.Omitted = plain(strings.Join(l.LeftOut(), "; "))
	}
	if l.Uncovered != nil {
		l.All.Uncovered, l.AtPorts.Uncovered = notCovered(l.Uncovered(true)), notCovered(l.Uncovered(false))
	}
	return nil
}

var unsafeInString = regexp.MustCompile(`[^ -~]|["%\\]`)

// plain returns text that is safe in a string or a comment of either language.
func plain(text string) string { return unsafeInString.ReplaceAllString(text, "?") }

func notCovered(goals []string) string {
	if len(goals) == 0 {
		return ""
	}
	return "; not covered: " + plain(strings.Join(goals, "; "))
}
