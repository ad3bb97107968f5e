package stepper

import "slices"

// A row is one line of the part of the screen that scrolls.
type row struct {
	line
	differs bool            // it has a bit that differs from the undisturbed copy
	shows   func(site) bool // nil if it has no stored bits
}

func clamp(x, most int) int { return max(0, min(x, most)) }

// layOut rebuilds the rows, after a new frame or a resize.
func (m *model) layOut() {
	m.body = nil
	var sections [][]row
	for i, r := range m.drawn {
		rows := schematic(r, m.frame.drawn[i], m.frame.bitIn(r), m.width)
		if len(m.drawn) > 1 {
			heading := join(styled(strong, r.Name), spaces(2), m.frame.drawn[i].hex(r.Degree()), styled(faint, "  "+r.Polynomial()))
			rows = slices.Insert(rows, 0, row{line: heading})
		}
		sections = append(sections, rows)
	}
	registers := slices.DeleteFunc(slices.Clone(m.frame.registers), func(s store) bool { return m.isDrawn(s.name) })
	sections = append(sections, registerRows(registers, m.width))
	for _, ram := range m.frame.rams {
		sections = append(sections, ramRows(ram, m.width))
	}
	for _, rows := range append(sections, m.historyRows()) {
		if len(rows) > 0 && len(m.body) > 0 {
			m.body = append(m.body, row{})
		}
		m.body = append(m.body, rows...)
	}
}

// viewport returns the rows on show, the first that is visible, and how many fit.
func (m *model) viewport() (rows []row, first *int, height int) {
	rows, first = m.body, &m.scroll
	if m.help {
		rows, first = helpRows(m.width), &m.helpScroll
	}
	above, below := m.surround()
	height = m.height - len(above) - len(below)
	*first = clamp(*first, len(rows)-height)
	return rows, first, height
}

// scrollKey reports whether a key is one that scrolls, and acts on it.
func (m *model) scrollKey(key string) bool {
	rows, first, height := m.viewport()
	page := max(1, height-1)
	by, ok := map[string]int{
		"up": -1, "k": -1, "down": 1, "j": 1, "pgup": -page, "pgdown": page, "home": -len(rows), "end": len(rows),
	}[key]
	*first = clamp(*first+by, len(rows)-height)
	return ok
}

// centre scrolls a row to the middle.
func (m *model) centre(index int) {
	_, _, height := m.viewport()
	m.scroll = clamp(index-height/2, len(m.body)-height)
}

// reveal scrolls to a bit, unless it and its marks are in sight.
func (m *model) reveal(at site) {
	_, _, height := m.viewport()
	i := slices.IndexFunc(m.body, func(r row) bool { return r.shows != nil && r.shows(at) })
	if i >= 0 && (i < m.scroll+2 || i >= m.scroll+height-1) {
		m.centre(i)
	}
}

// nextDifference scrolls to the next difference that is out of sight, going round at the end.
func (m *model) nextDifference() {
	_, _, height := m.viewport()
	for i := range m.body {
		if index := (m.scroll + height + i) % len(m.body); m.body[index].differs {
			m.centre(index)
			return
		}
	}
	m.say("no stored bit differs; press f to flip one")
}
