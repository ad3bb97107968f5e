// Command bench measures lfsrsim beside its peers, and prints the tables of docs/performance.md.
// Run it with make bench. Arguments select rows by a part of their names.
//
// Both sides of a row run in the same session, pinned to one core unless the row says
// otherwise, and their outputs must be equal. Each time is the best of three.
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A row is one comparison.
type row struct {
	work, peer string
	target     float64 // the least that peer / ours should be
	measure    func(*lab) figures
}

// figures are the two costs of a row, in one unit.
type figures struct {
	ours, peer float64
	format     func(float64) string
}

// perUnit compares times for different amounts of the same work.
func perUnit(ours time.Duration, oursUnits float64, peer time.Duration, peerUnits float64) figures {
	return figures{ours.Seconds() / oursUnits, peer.Seconds() / peerUnits, seconds}
}

// threeFigures never uses an exponent.
func threeFigures(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}

func seconds(s float64) string {
	for _, unit := range []string{"s", "ms", "µs"} {
		if s >= 1 {
			return fmt.Sprintf("%.3g %s", s, unit)
		}
		s *= 1000
	}
	return fmt.Sprintf("%.3g ns", s)
}

// withinMB compares peak memory with a bound.
func withinMB(bytes int64, bound float64) figures {
	return figures{float64(bytes) / 1e6, bound, func(mb float64) string { return fmt.Sprintf("%.0f MB", mb) }}
}

func main() {
	program := flag.String("lfsrsim", "build/bin/lfsrsim", "the program to measure")
	flag.Parse()
	l := newLab(check(filepath.Abs(*program)))
	defer os.RemoveAll(l.dir)
	fmt.Println("| Work | lfsrsim | Peer | Ratio | Target |\n|---|---|---|---|---|")
	for _, r := range rows() {
		name := r.work + " " + r.peer
		if flag.NArg() > 0 && !slices.ContainsFunc(flag.Args(), func(part string) bool { return strings.Contains(name, part) }) {
			continue
		}
		f := r.measure(l)
		verdict := ""
		if f.peer/f.ours < r.target {
			verdict = ", **missed**"
		}
		fmt.Printf("| %s | %s | %s: %s | %sx | %.3gx%s |\n", r.work, f.format(f.ours), r.peer, f.format(f.peer), threeFigures(f.peer/f.ours), r.target, verdict)
	}
}

// check ends the run on an error: a benchmark with a broken row is worth nothing.
func check[T any](value T, err error) T {
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
	return value
}

func requireEqual(work, ours, peer string) {
	if ours, peer = strings.TrimSpace(ours), strings.TrimSpace(peer); ours != peer || ours == "" {
		check(0, fmt.Errorf("%s: lfsrsim gives %.200q, but its peer gives %.200q", work, ours, peer))
	}
}
