// Command lfsrsim simulates LFSRs and other generators, emits them as Verilog and VHDL, and
// shows the two to be bit-exact. Run lfsrsim --help for its commands.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/lfsrsim/lfsrsim/testbench"
)

// Exit statuses.
const (
	exitOK          = 0
	exitCheckFailed = 1
	exitBadInput    = 2
	exitToolFailed  = 3
	exitInterrupted = 130
)

// errCheckFailed ends a command that has already reported what failed.
var errCheckFailed = errors.New("a check failed")

func main() {
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, func() {
		// Child tools and unfinished files are dealt with at once. This ends any computation
		// that does not watch the context.
		time.Sleep(3 * time.Second)
		os.Exit(exitInterrupted)
	})
	// Catching SIGPIPE turns a closed pipe into an error that can end the run quietly.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	os.Exit(run(ctx, os.Args[1:]))
}

func run(ctx context.Context, args []string) int {
	c := &console{out: bufio.NewWriterSize(os.Stdout, 1<<15)}
	root := newRoot(c)
	root.SetArgs(args)
	root.SetContext(ctx)
	cmd, err := root.ExecuteC()
	if flushErr := c.out.Flush(); err == nil {
		err = flushErr
	}
	switch {
	case err == nil || closedPipe(err):
		return exitOK
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "lfsrsim: interrupted")
		return exitInterrupted
	case errors.Is(err, errCheckFailed):
		return exitCheckFailed
	}
	fmt.Fprintln(os.Stderr, "lfsrsim:", adviceFor(cmd, explainUsage(cmd, args, err)))
	if errors.Is(err, testbench.ErrToolMissing) || errors.Is(err, testbench.ErrToolBroke) {
		return exitToolFailed
	}
	return exitBadInput
}

func closedPipe(err error) bool {
	const windowsNoData = syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || errors.Is(err, windowsNoData)
}
