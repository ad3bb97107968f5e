package stepper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/view/inspect"
)

// labelColumn is the width of the names of the summary's lines.
const labelColumn = 10

func labelled(label string, parts ...line) line {
	return join(styled(faint, label).pad(labelColumn), join(parts...))
}

func (m *model) title() line {
	name := styled(strong, elide(m.design.Name(), 40))
	if role := m.design.Role(); role != catalog.Generator && role != catalog.Checksum && !strings.HasPrefix(m.design.Name(), string(role)) {
		name = join(name, styled(strong, " "+string(role)))
	}
	if m.lfsr == nil {
		flipFlops := 0
		for _, r := range m.frame.registers {
			flipFlops += r.width
		}
		text := fmt.Sprintf("  %s in %s", number.Counted(flipFlops, "bit"), number.Counted(len(m.frame.registers), "register"))
		if len(m.drawn) > 1 {
			text = fmt.Sprintf("  the XOR of %s and %s", m.drawn[0].Wire, m.drawn[1].Wire)
		}
		if len(m.frame.rams) > 0 {
			text += ", and " + number.Counted(len(m.frame.rams), "RAM")
		}
		return join(name, styled(plain, text))
	}
	facts := []string{"Fibonacci", "shifts right"}
	if m.lfsr.Galois {
		facts[0] = "Galois"
	}
	if !m.lfsr.ShiftsRight() {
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
	if polynomial := m.lfsr.Polynomial(); polynomial != m.design.Name() {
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
	return join(l, styled(faint, "  "+m.dataLabel()+" "), data.shorten(max(8, m.width-len(l)-3-len(m.dataLabel()))))
}

func (s *subject) dataLabel() string { return strings.TrimPrefix(s.data, "m_axis_t") }

func (m *model) stateLine() line {
	state, degree := m.frame.now().state, m.lfsr.Feedback.Degree()
	tail := join(styled(faint, "  next "), styled(plain, hexText(m.frame.next, degree)))
	if labelColumn+hexDigits(degree)+len(tail) > m.width {
		tail = nil
	}
	if m.lockedUp(state.value) {
		tail = join(styled(alarm, "  locked up"), tail)
	}
	return labelled(m.lfsr.Name, state.hex(degree).shorten(m.width-labelColumn-len(tail)), tail)
}

// feedbackLine says which bit enters at the next shift, and why.
func (m *model) feedbackLine() line {
	r, state, in := *m.lfsr, m.frame.now().state.value, m.frame.bitIn(*m.lfsr)
	var values []string
	for _, tap := range r.Taps() {
		values = append(values, fmt.Sprint(state.Bit(r.BitOf(tap))))
	}
	terms := map[bool]string{true: "stage ", false: "stages "}[len(values) == 1] + number.Join(r.Taps(), ",")
	if r.Entry != inspect.Free {
		terms, values = terms+" and in", append(values, fmt.Sprint(in))
	}
	why := fmt.Sprintf("XOR of %s = %s", terms, strings.Join(values, "^"))
	entering, out := r.Shift(state, in)
	switch {
	case r.Entry == inspect.Undoing:
		return labelled("out", styled(strong, fmt.Sprint(out)), styled(plain, ": "+why))
	case r.Galois && r.Entry == inspect.Free:
		why = "a copy of stage 1, which also goes to every gate"
	case r.XNOR:
		why = fmt.Sprintf("XNOR of %s = ~(%s)", terms, strings.Join(values, "^"))
	}
	return labelled("feedback", styled(strong, fmt.Sprint(entering)), styled(plain, fmt.Sprintf(" into stage %d: %s", r.StageAt(0), why)))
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
