package stepper

import (
	"context"
	"math/big"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"
)

// patience is how long the screen waits for a job, so that a quick one never shows as busy.
const patience = 40 * time.Millisecond

// An action changes a timeline, or just picks a cycle on it.
type action func(context.Context, *timeline) (outcome, error)

// An outcome is what to show after an action.
type outcome struct {
	cycle   *big.Int
	message string
	reveal  *site // a bit to scroll to
}

func going(cycle *big.Int) action {
	return func(context.Context, *timeline) (outcome, error) { return outcome{cycle: cycle}, nil }
}

// A job is an action running in the background.
type job struct {
	label    string
	started  time.Time
	searched *atomic.Int64 // cycles so far; nil unless the job is a search
	cancel   context.CancelFunc
}

// A result is the message that a job ends with.
type result struct {
	outcome
	job      *job
	timeline timeline
	frame    *frame
	err      error
}

// A pulse is the message that redraws the progress of a job.
type pulse struct{ job *job }

func (j *job) nextPulse() tea.Cmd {
	return tea.Tick(200*time.Millisecond, func(time.Time) tea.Msg { return pulse{j} })
}

// start runs an action on a copy of the timeline.
func (m *model) start(j *job, act action) tea.Cmd {
	ctx, cancel := context.WithCancel(m.ctx)
	j.started, j.cancel, m.job = time.Now(), cancel, j
	r, done := result{job: j, timeline: m.timeline}, make(chan result, 1)
	go func() {
		defer cancel()
		if r.outcome, r.err = act(ctx, &r.timeline); r.err == nil {
			r.frame, r.err = r.timeline.frameAt(ctx, r.cycle)
		}
		done <- r
	}()
	select {
	case r := <-done:
		m.finish(r)
		return nil
	case <-time.After(patience):
		return tea.Batch(func() tea.Msg { return <-done }, j.nextPulse())
	}
}

func (m *model) do(act action) tea.Cmd { return m.start(&job{label: "working"}, act) }

func (m *model) finish(r result) {
	if m.job = nil; r.err != nil {
		m.running, m.typedAhead = false, nil
		m.fail(r.err)
		return
	}
	m.timeline, m.frame = r.timeline, r.frame
	if r.message != "" {
		m.say(r.message)
	}
	m.layOut()
	if r.reveal != nil {
		m.reveal(*r.reveal)
	}
}

// abandon cancels the job without waiting for it.
func (m *model) abandon() {
	m.job.cancel()
	m.job, m.running, m.typedAhead = nil, false, nil
	m.say("cancelled")
}
