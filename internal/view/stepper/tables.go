package stepper

import (
	"fmt"
	"strconv"
)

// historyLength is how many cycles the table of recent ones has.
const historyLength = 6

// registerRows lists registers in hex and in binary, top bit first. One too wide for the
// screen takes a row for each slice.
func registerRows(registers []store, width int) (rows []row) {
	nameWidth, widest := 0, 0
	for _, r := range registers {
		nameWidth, widest = max(nameWidth, len(r.name)), max(widest, r.width)
	}
	rangeWidth := 2*len(strconv.Itoa(widest-1)) + 3
	// A byte takes two hex digits, eight bits and a space.
	fits := (width - nameWidth - rangeWidth - 4) / 11
	if fits < 1 {
		return narrowRows(registers, width)
	}
	if fits > 4 && widest%32 == 0 {
		fits -= fits % 4
	}
	span := 8 * min(fits, (widest+7)/8)
	for _, r := range registers {
		w, hex := r.words[0], r.words[0].hex(r.width)
		for low := (r.width - 1) / span * span; low >= 0; low -= span {
			n := min(span, r.width-low)
			digits, t := hex[len(hex)-hexDigits(low+n):len(hex)-low/4], w.tone(low, n)
			name := styled(plain, r.name)
			if r.width > 1 {
				name = join(name, styled(faint, fmt.Sprintf("[%d:%d]", low+n-1, low)))
			}
			left := join(line{t.mark()}, spaces(1), name.pad(nameWidth+rangeWidth), spaces(1+span/4-len(digits)), digits, spaces(1))
			var bits line
			for i := low + span - 1; i >= low; i-- {
				if i%8 == 7 {
					bits = append(bits, spaces(1)...)
				}
				if i < r.width {
					bits = append(bits, w.bit(i))
				} else {
					bits = append(bits, spaces(1)...)
				}
			}
			shows := func(at site) bool { return at.name == r.name && at.bit >= low && at.bit < low+n }
			if rows = append(rows, row{join(left, bits), t == differs, shows}); t == differs {
				rows = append(rows, row{line: join(spaces(len(left)), marksUnder(bits))})
			}
		}
	}
	return rows
}

// narrowRows lists registers in hex alone, for a screen with no room for their bits.
func narrowRows(registers []store, width int) (rows []row) {
	for _, r := range registers {
		t := r.words[0].tone(0, r.width)
		text := join(line{t.mark()}, styled(plain, " "+r.name+" "), r.words[0].hex(r.width))
		for _, l := range text.wrap(width) {
			rows = append(rows, row{l, t == differs, func(at site) bool { return at.name == r.name }})
		}
	}
	return rows
}

// ramRows lists a RAM in hex. Under a word that differs is the mask of the bits that do.
func ramRows(ram store, width int) []row {
	rows := []row{{line: join(styled(strong, ram.name), styled(faint, fmt.Sprintf("  RAM, %d words of %d bits", len(ram.words), ram.width)))}}
	label := func(address int) string { return fmt.Sprintf("%s[%d]", ram.name, address) }
	addressWidth, pitch := len(label(len(ram.words)-1)), hexDigits(ram.width)+2
	across := max(1, (width-addressWidth)/pitch)
	if across > 5 {
		across -= across % 5 // addresses are decimal
	}
	for first := 0; first < len(ram.words); first += across {
		r := row{line: styled(faint, label(first)).pad(addressWidth)}
		r.shows = func(at site) bool { return at.name == ram.name && at.address >= first && at.address < first+across }
		masks := styled(alarm, fmt.Sprintf("%*s", addressWidth, "xor"))
		for _, w := range ram.words[first:min(first+across, len(ram.words))] {
			r.line = join(r.line, spaces(1), line{w.tone(0, ram.width).mark()})
			if w.differs.Sign() != 0 {
				r.differs, masks = true, join(masks.pad(len(r.line)), styled(alarm, hexText(w.differs, ram.width)))
			}
			r.line = join(r.line, w.hex(ram.width))
		}
		if rows = append(rows, r); r.differs {
			rows = append(rows, row{line: masks})
		}
	}
	return rows
}

// historyRows lists the last few cycles, newest first, with the edits made in them.
func (m *model) historyRows() []row {
	recent, dataWidth := m.frame.recent, m.portWidth(m.data)
	table := [][]line{{styled(faint, "cycle"), nil, nil, styled(faint, m.dataLabel()), nil}}
	if m.dataIn != "" {
		table[0][1] = styled(faint, m.dataIn)
	}
	if m.lfsr != nil {
		table[0][2] = styled(faint, m.lfsr.Name)
	}
	for age := range min(historyLength, len(recent)) {
		s, cycle := recent[len(recent)-1-age], plus(m.frame.cycle, int64(-age))
		var in, state, notes line
		if m.dataIn != "" {
			in = s.in.hex(m.portWidth(m.dataIn)).shorten(m.width / 4)
		}
		if m.lfsr != nil {
			state = s.state.hex(m.lfsr.Feedback.Degree()).shorten(m.width / 4)
		}
		for _, e := range m.edits {
			if e.cycle.Cmp(cycle) == 0 {
				notes = join(notes, styled(faint, e.what+"  "))
			}
		}
		table = append(table, []line{styled(plain, elide(cycle.String(), 15)), in, state, s.data.hex(dataWidth).shorten(m.width / 4), notes})
	}
	rows := make([]row, len(table))
	for column := range table[0] {
		if table[0][column] == nil && column < len(table[0])-1 {
			continue
		}
		edge := 0
		for i, cells := range table {
			rows[i].line = join(rows[i].line, spaces(2), cells[column])
			edge = max(edge, len(rows[i].line))
		}
		for i := range rows {
			rows[i].line = rows[i].pad(edge)
		}
	}
	return rows
}
