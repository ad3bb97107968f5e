package schematic

import (
	"fmt"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/number"
)

// maxStateDigits is how much of a state a caption spells out.
const maxStateDigits = 256

// caption says in words what the wires cannot.
func (r register) caption() []string {
	form, direction, gates := "Fibonacci", "left", "XOR"
	if r.Galois {
		form = "Galois"
	}
	if r.shiftsRight() {
		direction = "right"
	}
	if r.XNOR {
		gates = "XNOR"
	}
	summary := fmt.Sprintf("%s, %s, shifts %s", form, gates, direction)
	if polynomial := r.Feedback.String(); polynomial != r.name {
		summary = polynomial + ", " + summary
	}
	if r.Invert {
		summary += ", output inverted"
	}
	lines := []string{summary}
	if r.Width > 1 || r.Step > 1 {
		lines = append(lines, fmt.Sprintf("One shift is drawn. A clock makes %d, and data is %d bits of out, the earliest in bit %d.", r.Step, r.Width, r.earliestBit()))
	}
	if r.cycle != nil {
		digits := fmt.Sprintf("%0*X", (r.degree()+3)/4, r.state)
		if len(digits) > maxStateDigits {
			digits = digits[:maxStateDigits/8] + "..." + digits[len(digits)-maxStateDigits/8:]
		}
		lines = append(lines, fmt.Sprintf("Cycle %s: state 0x%s", number.Describe(r.cycle), digits))
	}
	return lines
}

func (r register) earliestBit() int {
	if r.LSBFirst {
		return 0
	}
	return r.Width - 1
}

// outputLabel names the output wire, which is the data port only if that is one bit wide.
func (r register) outputLabel() string {
	name := "data"
	if r.Width > 1 || r.Step > 1 {
		name = "out"
	}
	if r.cycle != nil {
		return fmt.Sprintf("%s=%d", name, r.output)
	}
	return name
}

// breakLines fits text to a number of columns, breaking after a space or between terms if it can.
func breakLines(text string, columns int) []string {
	var lines []string
	for len(text) > columns {
		cut := strings.LastIndexAny(text[:columns], " +,") + 1
		if cut < columns/2 {
			cut = columns
		}
		lines, text = append(lines, strings.TrimSpace(text[:cut])), text[cut:]
	}
	return append(lines, text)
}
