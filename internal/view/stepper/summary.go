package stepper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/number"
)

// labelColumn is the width of the names of the summary's lines.
const labelColumn = 10

func labelled(label string, parts ...line) line {
	return join(styled(faint, label).pad(labelColumn), join(parts...))
}

func (m *model) title() line {
	name := styled(strong, elide(m.design.Name(), 40))
	if m.lfsr == nil {
		flipFlops := 0
		for _, r := range m.frame.registers {
			flipFlops += r.width
		}
		text := fmt.Sprintf("  %s in %s", number.Counted(flipFlops, "bit"), number.Counted(len(m.frame.registers), "register"))
		if len(m.frame.rams) > 0 {
			text += ", and " + number.Counted(len(m.frame.rams), "RAM")
		}
		return join(name, styled(plain, text))
	}
	facts := []string{"Fibonacci", "shifts right"}
	if m.lfsr.Galois {
		facts[0] = "Galois"
	}
	if m.shiftsLeft() {
		facts[1] = "shifts left"
	}
	if m.lfsr.Step > 1 {
		facts[1] += fmt.Sprintf(" %d times a clock", m.lfsr.Step)
	}
	if m.lfsr.XNOR {
		facts = append(facts, "XNOR")
	}
	if m.lfsr.Invert {
		facts = append(facts, "output inverted")
	}
	if polynomial := m.lfsr.Feedback.String(); polynomial != m.design.Name() {
		facts = slices.Insert(facts, 0, elide(polynomial, 32))
	}
	return join(name, styled(plain, "  "+strings.Join(facts, ", ")))
}

func (m *model) status() line {
	l := join(styled(faint, "cycle "), styled(strong, cycleText(m.frame.cycle)))
	for _, c := range m.frame.controls {
		if c == (control{m.load, false}) {
			continue
		}
		value := " 0"
		if c.high {
			value = " 1"
		}
		l = join(l, styled(faint, "  "+strings.TrimPrefix(c.name, "m_axis_")), styled(plain, value))
	}
	data := m.frame.now().data.hex(m.portWidth(m.data))
	return join(l, styled(faint, "  data "), data.shorten(max(8, m.width-len(l)-7)))
}

func (m *model) stateLine() line {
	state, degree := m.frame.now().state, m.lfsr.Feedback.Degree()
	tail := join(styled(faint, "  next "), styled(plain, hexText(m.frame.next, degree)))
	if labelColumn+hexDigits(degree)+len(tail) > m.width {
		tail = nil
	}
	if m.lockedUp(state.value) {
		tail = join(styled(alarm, "  locked up"), tail)
	}
	return labelled("state", state.hex(degree).shorten(m.width-labelColumn-len(tail)), tail)
}

// feedbackLine says which bit enters at the next shift, and why.
func (m *model) feedbackLine() line {
	state := m.frame.now().state.value
	var names, values []string
	for _, bit := range m.feedbackBits() {
		names, values = append(names, fmt.Sprint(bit)), append(values, fmt.Sprint(state.Bit(bit)))
	}
	why := fmt.Sprintf("XOR of bits %s = %s", strings.Join(names, ","), strings.Join(values, "^"))
	switch {
	case m.lfsr.Galois:
		why = "a copy of bit " + names[0] + ", which also goes to every gate"
	case m.lfsr.XNOR:
		why = fmt.Sprintf("XNOR of bits %s = ~(%s)", strings.Join(names, ","), strings.Join(values, "^"))
	}
	entry := m.bitAt(m.lfsr.Feedback.Degree() - 1)
	return labelled("feedback", styled(strong, fmt.Sprint(m.feedback(state))), styled(plain, fmt.Sprintf(" into bit %d: %s", entry, why)))
}

// outputLine has as many recent words as fit, ending with this cycle's.
func (m *model) outputLine() line {
	width, room := m.portWidth(m.data), m.width-labelColumn
	var words line
	for _, s := range slices.Backward(m.frame.recent) {
		text := styled(faint, ".")
		if s.taken {
			text = s.data.hex(width).shorten(room)
		}
		if width > 1 && words != nil {
			text = join(text, spaces(1))
		}
		if len(text)+len(words) > room {
			break
		}
		words = join(text, words)
	}
	return labelled("output", words)
}

func (m *model) upsetLine() line {
	total := 0
	var places []string
	for _, s := range slices.Concat(m.frame.registers, m.frame.rams) {
		if n := s.differing(); n > 0 {
			total, places = total+n, append(places, fmt.Sprintf("%d in %s", n, s.name))
		}
	}
	if total == 0 {
		return labelled("upset", styled(plain, "gone: every stored bit equals the undisturbed copy's"))
	}
	verb := " differ"
	if total == 1 {
		verb += "s"
	}
	return labelled("upset", styled(alarm, number.Counted(total, "bit")), styled(plain, verb+" from the undisturbed copy: "+strings.Join(places, ", ")))
}
