package stepper

import (
	"errors"
	"fmt"
	"math/big"

	tea "charm.land/bubbletea/v2"

	"github.com/lfsrsim/lfsrsim/internal/number"
)

// press handles a key. While a job runs, one that needs its result waits for it.
func (m *model) press(msg tea.KeyPressMsg) tea.Cmd {
	key := msg.String()
	switch {
	case key == "ctrl+z":
		return tea.Suspend
	case m.job != nil && (key == "esc" || key == "ctrl+c"):
		m.abandon()
	case m.prompt != nil:
		return m.typeIn(msg)
	case key == "ctrl+c", key == "q" && len(m.typedAhead) == 0: // behind other keys, q may be meant for a prompt
		return tea.Quit
	case m.job != nil:
		if len(m.typedAhead) == 0 && m.scrollKey(key) {
			break
		}
		if len(m.typedAhead) < maxTypedAhead {
			m.typedAhead = append(m.typedAhead, msg)
		}
	case m.scrollKey(key):
	case m.help:
		m.help = false
	default:
		m.message = nil
		return m.command(key)
	}
	return nil
}

func (m *model) command(key string) tea.Cmd {
	switch key {
	case "right", "l":
		m.running = false
		return m.move(1)
	case "left", "h":
		m.running = false
		return m.move(-1)
	case "0":
		m.running = false
		return m.goTo(new(big.Int))
	case "space":
		m.run++
		if m.running = !m.running; m.running {
			return m.nextTick()
		}
	case "esc":
		m.running = false
	case "+", "=":
		m.setSpeed(m.speed + 1)
	case "-":
		m.setSpeed(m.speed - 1)
	case "g":
		m.askCycle()
	case "/":
		m.askCondition()
	case "n":
		if m.lastSearch != "" {
			return m.search(m.lastSearch)
		}
		m.askCondition()
	case "e":
		return m.toggle(m.enable, "this core has no enable; leave out --no-enable")
	case "r":
		return m.toggle(m.reset, "this core has no reset; leave out --reset none")
	case "i":
		m.askInput()
	case "s":
		m.askSeed()
	case "f":
		m.askSite()
	case "d":
		m.nextDifference()
	case "u", "c":
		return m.undo(key == "c")
	case "?":
		m.help, m.helpScroll = true, 0
	}
	return nil
}

func (m *model) setSpeed(speed int) {
	m.speed = clamp(speed, len(speeds)-1)
	m.say("run at " + number.Counted(speeds[m.speed], "cycle") + " a second")
}

func (m *model) toggle(port, missing string) tea.Cmd {
	if port == "" {
		m.fail(errors.New(missing))
		return nil
	}
	return m.do(toggling(m.frame, port))
}

func (m *model) undo(all bool) tea.Cmd {
	n := len(m.edits)
	switch {
	case n == 0:
		m.say("there are no edits to undo")
		return nil
	case all:
		return m.do(undoing(m.frame.cycle, 0, "cleared "+number.Counted(n, "edit")))
	}
	last := m.edits[n-1]
	return m.do(undoing(m.frame.cycle, n-1, fmt.Sprintf("undone: %s at cycle %s", last.what, cycleText(last.cycle))))
}

var keyHelp = [][2]string{
	{"→ l  ← h", "step forward, step back"},
	{"space", "run or pause; + and - set the speed"},
	{"g  0", "go to a cycle (500, 10^30, +100, -2^20); go to cycle 0"},
	{"/  n", "run until state=0x40, data=1,2 or bits=10x1; do so again"},
	{"e  r", "toggle the enable; toggle the reset"},
	{"i", `give data (0x1,0x0, "text", prbs7 or self), or set an input (clear=1)`},
	{"s", "load a seed, which takes one clock"},
	{"f  d", "flip a bit; scroll to the next bit that differs"},
	{"u  c", "undo the last toggle, input, load or flip; clear them all"},
	{"↑ k  ↓ j", "scroll; also PgUp, PgDn, Home and End"},
	{"esc", "cancel a prompt or a long operation"},
	{"q", "quit"},
	{"*", "marks what changed since the cycle before"},
	{"!", "marks what differs from a copy with no flips"},
	{"(+) (=) (~)", "are XOR, XNOR and NOT gates"},
	{".", "in the output is a cycle in which no word was taken"},
}

func helpRows(width int) []row {
	const indent = 13
	var rows []row
	for _, entry := range keyHelp {
		keys := entry[0]
		for _, l := range styled(plain, entry[1]).wrap(width - indent) {
			rows = append(rows, row{line: join(styled(strong, keys).pad(indent), l)})
			keys = ""
		}
	}
	return rows
}
