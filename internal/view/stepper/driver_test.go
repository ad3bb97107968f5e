package stepper

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/stretchr/testify/require"
)

// A driver works a model by its keys, and reads its screen.
type driver struct {
	*model
	t *testing.T
}

var literal = circuit.Options{Optimize: circuit.OptimizeNone}

func from(state int64) catalog.Options { return catalog.Options{State: []*big.Int{big.NewInt(state)}} }

func open(t *testing.T, design string, o catalog.Options, c circuit.Options) driver {
	t.Helper()
	d, err := catalog.Parse(t.Context(), design, o)
	require.NoError(t, err)
	m, err := newModel(t.Context(), Inspector{Design: d, Core: c})
	require.NoError(t, err)
	return driver{m, t}
}

// send types keys without waiting, and returns what they ask to be run.
func (d driver) send(keys string) tea.Cmd {
	var cmds []tea.Cmd
	for _, r := range keys {
		key := tea.KeyPressMsg{Code: r, Text: string(r)}
		if code, ok := map[rune]rune{'\n': tea.KeyEnter, '\x1b': tea.KeyEscape}[r]; ok {
			key = tea.KeyPressMsg{Code: code}
		}
		_, cmd := d.Update(key)
		cmds = append(cmds, cmd)
	}
	return tea.Batch(cmds...)
}

// settle runs a command until no job is left.
func (d driver) settle(cmd tea.Cmd) {
	messages := make(chan tea.Msg, 64)
	launch := func(cmds ...tea.Cmd) {
		for _, cmd := range cmds {
			if cmd != nil {
				go func() { messages <- cmd() }()
			}
		}
	}
	for launch(cmd); d.job != nil; {
		switch msg := (<-messages).(type) {
		case tea.BatchMsg:
			launch(msg...)
		default:
			_, cmd := d.Update(msg)
			launch(cmd)
		}
	}
}

func (d driver) keys(keys string) driver {
	for _, r := range keys {
		d.settle(d.send(string(r)))
	}
	return d
}

var escapes = regexp.MustCompile("\x1b\\[[0-9;]*m")

func (d driver) screen() string { return escapes.ReplaceAllString(d.View().Content, "") }

func (d driver) shows(texts ...string) {
	d.t.Helper()
	for _, text := range texts {
		require.Contains(d.t, d.screen(), text)
	}
}

func (d driver) state() int64 { return d.frame.now().state.value.Int64() }

func (d driver) data() uint64 { return d.frame.now().data.value.Uint64() }

// contents lists every stored bit and control, and where they differ.
func (d driver) contents() string {
	var text strings.Builder
	fmt.Fprintln(&text, d.frame.cycle, d.frame.controls)
	for _, stores := range [][]store{d.frame.registers, d.frame.rams} {
		for _, s := range stores {
			for _, w := range s.words {
				fmt.Fprintf(&text, "%s %x %x %x\n", s.name, w.value, w.changed, w.differs)
			}
		}
	}
	return text.String()
}
