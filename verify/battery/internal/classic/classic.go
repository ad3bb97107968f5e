// Package classic is the textbook suite. Every test sees the same values, in one pass.
//
// Words of few bits take only some values, which would fail a test made for real numbers. So
// each test uses the exact probabilities on the grid of values that the generator has.
package classic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
)

// A Config describes the data and sets the tests' parameters. A zero parameter takes its
// default, scaled to N.
type Config struct {
	N    int64  // values
	Grid uint64 // they are multiples of 1/Grid; 0 if they are too fine for that to matter
	Bits int    // in each of a Chunk's words; 0 if there are none

	Bins, Lags int
	Dimensions []int
	Cells      int64
	Threshold  float64 // for runs above and below
	AboutMean  bool    // use the sample mean as that
}

// A Chunk is some successive values.
type Chunk struct {
	U     []uint64 // each as u * 2^64
	Words []uint64 // their uniform bits; a few values may have none
}

// A tally is one test under way. Different tallies run at the same time.
type tally interface {
	add(Chunk)
	finish() []stats.Outcome
}

// A test is one row of the suite.
type test struct {
	stats.Test
	start  func(Config) []tally
	onBits bool // it reads a chunk's Words
}

var tests = []test{
	{stats.Describe("chi-square", stats.Uneven, "bins"), startChiSquare, false},
	{stats.Describe("kolmogorov-smirnov", stats.Uneven), startKS, false},
	{stats.Describe("moments", stats.Uneven), startMoments, false},
	{stats.Describe("serial-correlation", stats.Dependent, "lags"), startCorrelation, false},
	{stats.Describe("von-neumann", stats.Dependent), startVonNeumann, false},
	{stats.Describe("runs-up-down", stats.Dependent), startRunsUpDown, false},
	{stats.Describe("runs-above-below", stats.Dependent, "threshold"), startRunsAboveBelow, false},
	{stats.Describe("serial", stats.Patterned, "dimension", "cells"), startSerial, false},
	{stats.Describe("single-cell", stats.Patterned, "dimension", "cells"), func(c Config) []tally { return startCells(c, 1) }, false},
	{stats.Describe("sampled-cells", stats.Patterned, "dimension", "cells"), func(c Config) []tally { return startCells(c, 20) }, false},
	{stats.Describe("linear-complexity", stats.Linear), startComplexity, true},
	{stats.Describe("binary-rank", stats.Linear), startRank, true},
}

// Tests describes the tests, in order.
func Tests() stats.Tests { return stats.TestsOf(tests) }

// ReadsBits reports whether any of the named tests reads a chunk's Words.
func ReadsBits(names []string) bool {
	return slices.ContainsFunc(tests, func(t test) bool { return t.onBits && slices.Contains(names, t.Name) })
}

// Check refuses parameters that are out of range.
func (c Config) Check() error {
	switch {
	case c.Bins == 1 || c.Bins < 0 || c.Bins > 1<<29 || c.Cells == 1 || c.Cells < 0 || c.Cells > 1<<29:
		return setting.Errorf("{bins} and {cells} must be from 2 to the limit of 2^29")
	case c.Lags < 0 || c.Lags > 1<<16:
		return setting.Errorf("{lags} must be from 1 to the limit of 65536")
	case len(c.Dimensions) > 8 || slices.ContainsFunc(c.Dimensions, func(d int) bool { return d < 1 || d > 24 }):
		return setting.Errorf("{dimension} takes up to 8 numbers from 1 to 24")
	case !(c.Threshold >= 0 && c.Threshold < 1):
		return setting.Errorf(`{threshold} must be between 0 and 1, or "mean"`)
	}
	return nil
}

// chunkSize keeps a chunk in the processors' second-level caches.
const chunkSize = 1 << 15

// Run runs the named tests on c.N values. The function read fills a chunk, whose slices have
// the length that is wanted; it may shorten Words.
func Run(ctx context.Context, names []string, c Config, read func(*Chunk) error) ([]stats.Outcome, error) {
	var tallies []tally
	var owners []string
	for _, t := range tests {
		if slices.Contains(names, t.Name) {
			for _, started := range t.start(c) {
				tallies, owners = append(tallies, started), append(owners, t.Name)
			}
		}
	}
	if err := feed(ctx, tallies, c.N, read); err != nil {
		return nil, err
	}
	results := make([][]stats.Outcome, len(tallies))
	var group sync.WaitGroup
	for i, t := range tallies {
		group.Go(func() {
			results[i] = t.finish()
			for j := range results[i] {
				results[i][j].Test = owners[i]
			}
		})
	}
	group.Wait()
	return slices.Concat(results...), ctx.Err()
}

// feed reads each chunk while the tallies work on the one before.
func feed(ctx context.Context, tallies []tally, n int64, read func(*Chunk) error) error {
	var buffers [2][]uint64
	var group sync.WaitGroup
	defer group.Wait()
	for turn := 0; n > 0; turn ^= 1 {
		size := int(min(n, chunkSize))
		if n -= int64(size); buffers[turn] == nil {
			buffers[turn] = make([]uint64, 2*size)
		}
		chunk := Chunk{buffers[turn][:size], buffers[turn][size : 2*size]}
		if err := errors.Join(read(&chunk), ctx.Err()); err != nil {
			return err
		}
		group.Wait()
		for _, t := range tallies {
			group.Go(func() { t.add(chunk) })
		}
	}
	return nil
}

// skipped is the tally of a test that cannot run.
type skipped struct{ label, reason string }

func (skipped) add(Chunk) {}

func (s skipped) finish() []stats.Outcome {
	return []stats.Outcome{{Label: s.label, Skipped: s.reason}}
}

func needs(label string, values int64, c Config) []tally {
	return []tally{skipped{label, fmt.Sprintf("needs %d values, and has %d", values, c.N)}}
}

func labelled(o stats.Outcome, label, detail string) stats.Outcome {
	o.Label, o.Detail = label, detail
	return o
}

// float returns u from u * 2^64.
func float(u uint64) float64 { return float64(int64(u>>11)) * 0x1p-53 }

// moments returns the mean of a value, and its second and fourth central moments.
func (c Config) moments() (mean, variance, fourth float64) {
	step := 0.0
	if c.Grid != 0 {
		step = 1 / float64(c.Grid)
	}
	variance = (1 - step*step) / 12
	return (1 - step) / 2, variance, variance * (3 - 7*step*step) / 20
}

// normal returns the outcome for an observed value. If that cannot vary, nothing is learnt.
func normal(observed, mean, variance float64) stats.Outcome {
	if !(variance > 0) {
		return stats.Outcome{Skipped: "the words take too few values for this statistic to vary"}
	}
	return stats.Normal((observed - mean) / math.Sqrt(variance))
}
