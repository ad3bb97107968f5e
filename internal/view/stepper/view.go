package stepper

import (
	"fmt"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/lfsrsim/lfsrsim/internal/number"
)

// A rank says how long a line stays as the screen shrinks.
type rank uint8

const (
	trimming rank = iota
	detail
	useful
	vital
)

// minBody is how many rows scroll before any line that is not vital may have room.
const minBody = 5

// A fixture is a line that does not scroll. A nil line is the rule under the rows that do.
type fixture struct {
	line
	rank  rank
	above bool
}

// View implements [tea.Model].
func (m *model) View() tea.View {
	above, below := m.surround()
	rows, first, height := m.viewport()
	if m.lfsr != nil && !m.help && height <= valueLine {
		rows = nil // a sliver of the drawing says less than the state line does
	}
	lines := above
	for i := *first; i < *first+height; i++ {
		if lines = append(lines, nil); i < len(rows) {
			lines[len(lines)-1] = rows[i].line
		}
	}
	for _, l := range below {
		if l == nil && len(rows) > height {
			l = m.rule(fmt.Sprintf(" ↑↓ %d-%d of %d ", *first+1, *first+height, len(rows)))
		} else if l == nil {
			l = m.rule("")
		}
		lines = append(lines, l)
	}
	texts := make([]string, len(lines))
	for i, l := range lines {
		texts[i] = l.render(m.width)
	}
	v := tea.NewView(strings.Join(texts, "\n"))
	if v.AltScreen = true; m.prompt != nil {
		v.Cursor = tea.NewCursor(min(len(m.lastLine()), m.width-1), len(lines)-1)
	}
	return v
}

func (m *model) rule(caption string) line {
	text := styled(faint, caption+"──")
	return join(styled(faint, strings.Repeat("─", max(0, m.width-len(text)))), text)
}

// surround returns the lines above and below the rows that scroll, as many as there is room for.
func (m *model) surround() (above, below []line) {
	fixtures := []fixture{{m.title(), detail, true}, {m.status(), vital, true}, {m.rule(""), trimming, true}, {nil, detail, false}}
	add := func(l line, r rank) { fixtures = append(fixtures, fixture{l, r, false}) }
	if !m.help {
		if m.lfsr != nil {
			add(m.stateLine(), useful)
			add(m.feedbackLine(), trimming)
		}
		if m.frame.ports != nil {
			add(m.portsLine(), useful)
		}
		output := m.outputLine()
		if m.valid != "" || m.dataIn == "" { // a running total is no stream of words
			add(output, useful)
		} else {
			output = spaces(1)
		}
		if m.frame.upset {
			add(join(spaces(1), marksUnder(output[1:])), trimming)
			add(m.upsetLine(), detail)
		}
	}
	if notice := m.notice(); len(notice) == 0 {
		add(spaces(1), trimming)
	} else {
		lines := notice.wrap(m.width)
		for _, l := range lines[:min(len(lines), 3)] {
			add(l, vital)
		}
	}
	add(m.lastLine(), vital)

	for r := trimming; r <= vital; r++ {
		room := m.height - minBody
		if r >= useful {
			room = m.height
		}
		for len(fixtures) > room {
			i := slices.IndexFunc(fixtures, func(f fixture) bool { return f.rank == r })
			if i < 0 {
				break
			}
			fixtures = slices.Delete(fixtures, i, i+1)
		}
	}
	for _, f := range fixtures {
		if f.above {
			above = append(above, f.line)
		} else {
			below = append(below, f.line)
		}
	}
	return above, below
}

// notice is the progress of a job, the last message, or a hint.
func (m *model) notice() line {
	switch {
	case m.job != nil && m.job.searched != nil:
		return styled(changed, fmt.Sprintf("%s: %d cycles so far", m.job.label, m.job.searched.Load()))
	case m.job != nil && !m.running:
		return styled(changed, fmt.Sprintf("%s: %v so far", m.job.label, time.Since(m.job.started).Truncate(time.Second)))
	case m.message != nil:
		return m.message
	case m.prompt != nil:
		return styled(faint, m.prompt.hint).shorten(m.width)
	case m.running:
		return styled(plain, "running at "+number.Counted(speeds[m.speed], "cycle")+" a second")
	}
	if n := len(m.edits) - m.editsUpTo(m.frame.cycle); n > 0 {
		return styled(faint, number.Counted(n, "edit")+" ahead will replay; u undoes the last").shorten(m.width)
	}
	return nil
}

// lastLine is the prompt, or the keys that fit.
func (m *model) lastLine() line {
	if p := m.prompt; p != nil {
		l := join(styled(strong, p.label+": "), styled(plain, p.text))
		return l[max(0, len(l)-m.width+1):]
	}
	keys := []string{"←→ step", "space run", "g go", "/ until", "e en", "r rst", "s seed", "f flip", "? help", "q quit"}
	if m.dataIn != "" {
		keys = slices.Insert(keys, 2, "i data")
	}
	if m.seed == "" {
		keys = slices.DeleteFunc(keys, func(key string) bool { return key == "s seed" })
	}
	switch {
	case m.help:
		keys = []string{"↑↓ scroll", "esc back"}
	case m.running:
		keys = []string{"space pause", "+- speed", "e en", "r rst", "? help", "q quit"}
	case m.job != nil:
		keys = []string{"esc cancel", "q quit"}
	}
	for {
		var l line
		for _, entry := range keys {
			key, meaning, _ := strings.Cut(entry, " ")
			l = join(l, styled(strong, key), styled(faint, " "+meaning), spaces(2))
		}
		if len(l)-2 <= m.width || len(keys) <= 2 {
			return l
		}
		keys = slices.Delete(keys, len(keys)-3, len(keys)-2)
	}
}
