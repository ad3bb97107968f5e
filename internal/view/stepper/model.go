package stepper

import (
	"context"
	"math/big"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/internal/view/advice"
	"github.com/lfsrsim/lfsrsim/internal/view/inspect"
)

// maxTypedAhead bounds the keys kept while a job runs, so that a held key soon stops acting.
const maxTypedAhead = 64

// speeds are the rates of a run, in cycles a second.
var speeds = []int64{1, 2, 5, 10, 20, 100, 1_000, 10_000, 100_000, 1_000_000}

// A model is the state of the screen.
type model struct {
	ctx context.Context
	timeline
	frame *frame
	first *big.Int // the cycle to go to on starting

	job        *job // nil when idle
	typedAhead []tea.KeyPressMsg

	running bool
	run     int // counts runs, so that a tick left over from one does not speed up the next
	speed   int // indexes speeds

	prompt     *prompt // nil unless the user is typing
	lastSearch string
	message    line

	width, height int
	body          []row
	scroll        int
	help          bool
	helpScroll    int
}

// A tick is the message that moves a run on.
type tick struct{ run int }

func newModel(ctx context.Context, i Inspector) (*model, error) {
	t, err := newTimeline(ctx, i.Design, i.Core)
	if err != nil {
		return nil, err
	}
	m := &model{ctx: ctx, timeline: t, first: i.Skip, speed: 2, width: 80, height: 24}
	if i.Data == "" && i.Design.Role() == catalog.Checker {
		i.Data = inspect.OwnPattern // it would never lock to zeros
	}
	if i.Data != "" {
		feed, err := inspect.ParseFeed(ctx, i.Data, t.design, t.netlist)
		if err == nil {
			_, err = feeding(new(big.Int), i.Data, feed)(ctx, &m.timeline)
		}
		if err != nil {
			return nil, err
		}
	}
	if m.frame, err = m.frameAt(ctx, new(big.Int)); err != nil {
		return nil, err
	}
	m.layOut()
	return m, nil
}

// Init implements [tea.Model].
func (m *model) Init() tea.Cmd {
	if m.first == nil || m.first.Sign() == 0 {
		return nil
	}
	return m.goTo(m.first)
}

// Update implements [tea.Model].
func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmds []tea.Cmd
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 { // a serial line reports no size
			m.width, m.height = msg.Width, msg.Height
			m.layOut()
		}
	case tea.KeyPressMsg:
		cmds = append(cmds, m.press(msg))
	case tea.PasteMsg:
		if m.prompt != nil {
			m.prompt.insert(msg.Content)
		}
	case tick:
		if m.running && msg.run == m.run {
			if m.job == nil {
				cmds = append(cmds, m.move(speeds[m.speed]/m.ticksPerSecond()))
			}
			cmds = append(cmds, m.nextTick())
		}
	case pulse:
		if msg.job == m.job {
			cmds = append(cmds, m.job.nextPulse())
		}
	case result:
		if msg.job == m.job {
			m.finish(msg)
		}
		for m.job == nil && len(m.typedAhead) > 0 {
			key := m.typedAhead[0]
			m.typedAhead = m.typedAhead[1:]
			cmds = append(cmds, m.press(key))
		}
	}
	return m, tea.Batch(cmds...)
}

func (m *model) ticksPerSecond() int64 { return min(speeds[m.speed], 20) }

func (m *model) nextTick() tea.Cmd {
	t := tick{m.run}
	return tea.Tick(time.Second/time.Duration(m.ticksPerSecond()), func(time.Time) tea.Msg { return t })
}

func (m *model) move(cycles int64) tea.Cmd { return m.goTo(plus(m.frame.cycle, cycles)) }

func (m *model) goTo(cycle *big.Int) tea.Cmd {
	if cycle.Sign() < 0 {
		m.say("there is nothing before cycle 0, which is just after reset")
		return nil
	}
	return m.start(&job{label: "going to cycle " + cycleText(cycle)}, going(cycle))
}

func (m *model) say(text string) { m.message = styled(plain, text) }

func (m *model) fail(err error) { m.message = styled(alarm, advice.For(err)) }
