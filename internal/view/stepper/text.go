package stepper

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
)

// A tone is what a character means. Colour only ever repeats what a mark already says.
type tone uint8

const (
	plain tone = iota
	faint
	strong
	changed
	differs
	wired // the feedback path
	alarm
)

var styles = [...]lipgloss.Style{
	faint:   lipgloss.NewStyle().Faint(true),
	strong:  lipgloss.NewStyle().Bold(true),
	changed: lipgloss.NewStyle().Bold(true).Foreground(lipgloss.Yellow),
	differs: lipgloss.NewStyle().Reverse(true).Foreground(lipgloss.Red),
	wired:   lipgloss.NewStyle().Foreground(lipgloss.Cyan),
	alarm:   lipgloss.NewStyle().Bold(true).Foreground(lipgloss.Red),
}

// A cell is one column of the screen.
type cell struct {
	char rune
	tone tone
}

// A line has no escapes in it until it is rendered, so it can be measured and cut.
type line []cell

func styled(t tone, text string) line {
	l := make(line, 0, len(text))
	for _, r := range text {
		l = append(l, cell{r, t})
	}
	return l
}

func join(parts ...line) line { return slices.Concat(parts...) }

func spaces(n int) line { return styled(plain, strings.Repeat(" ", max(0, n))) }

func (l line) pad(width int) line { return join(l, spaces(width-len(l))) }

// shorten cuts the middle out of a line that is too long.
func (l line) shorten(width int) line {
	if width = max(width, 3); len(l) <= width {
		return l
	}
	return join(l[:width/2], styled(faint, "…"), l[len(l)-(width-1)/2:])
}

// wrap breaks a line at spaces where it can.
func (l line) wrap(width int) (lines []line) {
	for width = max(width, 1); len(l) > width; {
		end := width
		for end > 0 && l[end].char != ' ' {
			end--
		}
		if end == 0 {
			lines, l = append(lines, l[:width]), l[width:]
		} else {
			lines, l = append(lines, l[:end]), l[end+1:]
		}
	}
	return append(lines, l)
}

func (l line) render(width int) string {
	for len(l) > 0 && l[len(l)-1].char == ' ' {
		l = l[:len(l)-1]
	}
	if len(l) > width {
		l = join(l[:width-1], styled(faint, "…"))
	}
	var text strings.Builder
	var run []rune
	for i, c := range l {
		if run = append(run, c.char); i+1 == len(l) || l[i+1].tone != c.tone {
			text.WriteString(styles[c.tone].Render(string(run)))
			run = run[:0]
		}
	}
	return text.String()
}

// tone returns the tone of some bits of a word.
func (w word) tone(low, n int) (t tone) {
	for i := low; i < low+n; i++ {
		if w.differs.Bit(i) == 1 {
			return differs
		} else if w.changed.Bit(i) == 1 {
			t = changed
		}
	}
	return t
}

// mark returns the character that stands for a tone where there is no colour.
func (t tone) mark() cell {
	switch t {
	case changed:
		return cell{'*', t}
	case differs:
		return cell{'!', alarm}
	}
	return cell{' ', plain}
}

func (w word) bit(i int) cell { return cell{'0' + rune(w.value.Bit(i)), w.tone(i, 1)} }

func hexDigits(width int) int { return (width + 3) / 4 }

func hexText(x *big.Int, width int) string { return fmt.Sprintf("%0*X", hexDigits(width), x) }

func (w word) hex(width int) line {
	l := styled(plain, hexText(w.value, width))
	for i := range l {
		l[i].tone = w.tone(4*(len(l)-1-i), 4)
	}
	return l
}

// marksUnder returns a line with ! under each character that differs, or nil if none does.
func marksUnder(l line) (marks line) {
	for i, c := range l {
		if c.tone == differs {
			marks = append(marks.pad(i), differs.mark())
		}
	}
	return marks
}

// elide cuts the middle out of ASCII text that is too long.
func elide(text string, width int) string {
	if len(text) <= width {
		return text
	}
	return text[:width/2] + "…" + text[len(text)-(width-1)/2:]
}

func cycleText(cycle *big.Int) string {
	text := cycle.String()
	if len(text) > 32 {
		return fmt.Sprintf("%s (%d digits)", elide(text, 19), len(text))
	}
	return text
}
