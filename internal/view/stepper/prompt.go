package stepper

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	tea "charm.land/bubbletea/v2"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/number"
)

// maxInput has room for the widest seed, in binary.
const maxInput = 1 << 17

// A prompt is a line being typed. If submit refuses it, it stays to be corrected.
type prompt struct {
	label, hint, text string
	submit            func(text string) (tea.Cmd, error)
}

// insert keeps only printable ASCII: nothing else can be valid, and a paste may hold escapes.
func (p *prompt) insert(text string) {
	text = strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return -1
		}
		return r
	}, text)
	p.text += text[:min(len(text), maxInput-len(p.text))]
}

func (m *model) typeIn(key tea.KeyPressMsg) (cmd tea.Cmd) {
	p := m.prompt
	m.message = nil
	switch key.String() {
	case "esc", "ctrl+c":
		m.prompt = nil
	case "backspace", "ctrl+h":
		p.text = p.text[:max(0, len(p.text)-1)]
	case "ctrl+u":
		p.text = ""
	case "enter":
		var err error
		if m.prompt = nil; strings.TrimSpace(p.text) != "" {
			cmd, err = p.submit(strings.TrimSpace(p.text))
		}
		if err != nil {
			m.prompt = p
			m.fail(err)
		}
	default:
		p.insert(key.Text)
	}
	return cmd
}

func (m *model) ask(label, hint string, submit func(string) (tea.Cmd, error)) {
	m.running, m.prompt = false, &prompt{label: label, hint: hint, submit: submit}
}

func (m *model) askCycle() {
	m.ask("go to cycle", "such as 500 or 10^30, or +100 or -100 from here", func(text string) (tea.Cmd, error) {
		sign := text[0]
		if sign == '+' || sign == '-' {
			text = text[1:]
		}
		cycle, err := number.Parse(text, limit.JumpBits)
		switch {
		case err != nil:
			return nil, err
		case sign == '+':
			cycle.Add(m.frame.cycle, cycle)
		case sign == '-':
			cycle.Sub(m.frame.cycle, cycle)
		}
		return m.goTo(cycle), nil
	})
}

func (m *model) askCondition() {
	hint := fmt.Sprintf("such as %s=0x1, data=1,0 (words in a row) or bits=10x1", m.frame.mainRegister().name)
	m.ask("run until", hint, func(text string) (tea.Cmd, error) {
		if _, err := m.parseCondition(text, m.frame); err != nil {
			return nil, err
		}
		return m.search(text), nil
	})
}

func (m *model) search(text string) tea.Cmd {
	m.running, m.lastSearch = false, text
	j := &job{label: "looking for " + elide(text, 24), searched: new(atomic.Int64)}
	return m.start(j, searching(text, m.frame, j.searched))
}

func (m *model) askSeed() {
	if m.seed == "" {
		m.fail(errors.New("this core has no seed to load; press r to reset it, or f to flip a bit"))
		return
	}
	words := m.seedWords()
	hint := number.Counted(m.portWidth(m.seed)/words, "bit") + ", such as 0x1, or random"
	if words > 1 {
		hint = fmt.Sprintf("%d words of %d bits with commas between them, or random", words, m.portWidth(m.seed)/words)
	}
	m.ask("load seed", hint, func(text string) (tea.Cmd, error) {
		seed, err := m.parseSeed(text)
		if err != nil {
			return nil, err
		}
		return m.do(loading(m.frame.cycle, seed)), nil
	})
}

func (m *model) askSite() {
	hint := fmt.Sprintf("such as %s; a number alone is a bit of %s", m.frame.siteExamples(), m.frame.mainRegister().name)
	m.ask("flip bit", hint, func(text string) (tea.Cmd, error) {
		at, err := m.frame.parseSite(text)
		if err != nil {
			return nil, err
		}
		return m.do(flipping(m.frame.cycle, at)), nil
	})
}
