// Package stepper is the terminal inspector: it steps a core forward and back, drives its
// inputs, and shows how an upset spreads.
//
// A timeline records the user's edits and can rebuild any cycle from them. A frame is what it
// finds at one cycle, as plain values. The model turns keys into jobs on the timeline, and
// draws the last frame while they run.
package stepper

import (
	"context"
	"io"
	"math/big"

	tea "charm.land/bubbletea/v2"
	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
)

// An Inspector is a request for an interactive session.
type Inspector struct {
	Design *catalog.Design
	Core   circuit.Options // Load is implied, if the core can have it
	Data   string          // for [inspect.ParseFeed], if not ""
	Skip   *big.Int        // the first cycle to show; nil means 0
}

// Run takes over a terminal until the user quits.
func (i Inspector) Run(ctx context.Context, in io.Reader, out io.Writer) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	m, err := newModel(ctx, i)
	if err != nil {
		return err
	}
	_, err = tea.NewProgram(m, tea.WithContext(ctx), tea.WithInput(in), tea.WithOutput(out), tea.WithoutSignalHandler()).Run()
	return err
}
