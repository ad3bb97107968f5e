package hdlgen

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
)

func (p *plan) line(text string) { p.out.WriteString(text + "\n") }

func (p *plan) linef(format string, args ...any) { p.line(fmt.Sprintf(format, args...)) }

// statement prints a line of code, wrapped if it is long.
func (p *plan) statement(indent, text string) { p.code(indent+text, indent+"    ") }

// Spaces at which a line of code reads badly if it is broken.
var glue = strings.NewReplacer(" downto ", "\x00downto\x00", " => ", "\x00=>\x00", " = ", "\x00= ", " ^", "\x00^", " xor ", "\x00xor ", " else", "\x00else",
	" &", "\x00&", " + ", "\x00+ ", " and ", "\x00and ", " or ", "\x00or ")

func (p *plan) code(text, indent string) {
	p.line(strings.ReplaceAll(wrap(glue.Replace(text), indent, loosestSpace), "\x00", " "))
}

// list prints head, the items and tail on one line if they fit, and otherwise an item a line.
// Many short items fill their lines instead.
func (p *plan) list(indent, head string, items []string, separator, tail string) {
	joined := strings.Join(items, separator+" ")
	if len(indent+head+joined+tail) <= lineWidth {
		p.line(indent + head + joined + tail)
		return
	}
	p.line(indent + strings.TrimRight(head, " "))
	if len(joined) < 24*len(items) {
		p.code(indent+"  "+joined+tail, indent+"  ")
		return
	}
	for i, item := range items {
		if i == len(items)-1 {
			separator = tail
		}
		p.statement(indent+"  ", item+separator)
	}
}

// commentText keeps text inside a one-line comment in any language and encoding.
func commentText(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r >= unicode.MaxASCII {
			return '?'
		}
		return r
	}, text)
}

const lineWidth = 100

// wrap breaks a line at spaces to fit lineWidth, starting each further line with indent.
// It asks choose for a space within the room, or -1.
func wrap(text, indent string, choose func(text string, room, nextRoom int) int) string {
	var b strings.Builder
	for room := lineWidth; len(text) > room; room = lineWidth - len(indent) {
		cut := choose(text, room, lineWidth-len(indent))
		if cut < len(text)-len(strings.TrimLeft(text, " ")) {
			if cut = strings.IndexByte(text[room:], ' ') + room; cut < room {
				break
			}
		}
		b.WriteString(text[:cut] + "\n" + indent)
		text = text[cut+1:]
	}
	return b.String() + text
}

func lastSpace(text string, room, _ int) int { return strings.LastIndexByte(text[:room+1], ' ') }

// loosestSpace returns the last of the spaces at which code holds together least: outside
// brackets, and between items rather than inside one. It leaves a line short only to end the statement.
func loosestSpace(text string, room, nextRoom int) int {
	cut, least, depth := lastSpace(text, room, nextRoom), math.MaxInt, 0
	for i, char := range []byte(text[:room+1]) {
		switch char {
		case '(', '{':
			depth++
		case ')', '}':
			depth--
		case ' ':
			ends := len(text)-i-1 <= nextRoom
			if hold := 4*depth + binding(text[:i], text[i+1:], ends); hold <= least && (i > room/3 || ends) && strings.TrimSpace(text[:i]) != "" {
				cut, least = i, hold
			}
		}
	}
	return cut
}

// binding ranks a space from 0, the best place for a break, to 3.
func binding(before, after string, ends bool) int {
	switch word := before[strings.LastIndexAny(before, " \x00")+1:]; {
	case ends && (word == ":=" || word == "<="):
		return 0
	case strings.HasSuffix(word, ","), word == "&", word == ":" && strings.Contains(before, " ? "), word == "else":
		return 1
	case slices.Contains([]string{"and", "or", "xor", "|", "^", "+", "-", "?"}, word), strings.HasPrefix(after, "when "):
		return 2
	}
	return 3
}

// directive matches the words that make a comment an order to some tool, if it starts with one.
var directive = regexp.MustCompile(`(?im)^( *)((?:verilator|synopsys|synthesis|synplify|pragma|cadence|ambit|altera|xilinx|exemplar|rtl_synthesis|psl|spyglass|coverage|lint|surefire|vcs|metacomment)\w*)`)

// prose prints text as a comment after a heading, wrapped, and never as a directive.
func (p *plan) prose(indent, heading, text string) {
	lead := indent + p.comment + " "
	lines := wrap(lead+heading+commentText(text), lead+strings.Repeat(" ", len(heading)), lastSpace)
	for line := range strings.SplitSeq(lines, "\n") {
		p.line(lead + directive.ReplaceAllString(strings.TrimPrefix(line, lead), `$1"$2"`))
	}
}

// describe prints a net's comment.
func (p *plan) describe(net netlist.Net) {
	node := p.Nodes[net]
	text := node.Comment
	if node.HDLName != "" {
		text = strings.TrimSpace(text + " (traced as " + node.Name + ")")
	}
	if text != "" {
		p.prose("  ", "", p.names[net]+": "+text)
	}
}

// merged replaces each run of one text by what repeat makes of it, unless that is "".
func merged(texts []string, repeat func(first, count int) string) (parts []string) {
	for i := 0; i < len(texts); i++ {
		count := 1
		for i+count < len(texts) && texts[i+count] == texts[i] {
			count++
		}
		if run := repeat(i, count); count > 2 && run != "" {
			parts, i = append(parts, run), i+count-1
		} else {
			parts = append(parts, texts[i])
		}
	}
	return parts
}
