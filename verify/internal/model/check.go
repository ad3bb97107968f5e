package model

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/lfsrsim/lfsrsim/internal/tool"
)

// ErrUnusable reports a compiler or interpreter that cannot run even an empty program.
var ErrUnusable = errors.New("cannot run a program here")

// A Mismatch is the first call whose result differed. Values are hex.
type Mismatch struct {
	Call     string `json:"call"` // the model's function or field
	Word     int64  `json:"word"` // since it was last started
	During   string `json:"during"`
	Expected string `json:"expected"`
	Actual   string `json:"actual"`
}

// Tool returns the program that runs models in the language.
func (l Language) Tool() tool.Tool { return backEnds[l].tool }

// Check runs the model's text against the software model, and returns the words that it compared.
// Its main run has so many, or fewer if they would be slow.
func (m *Model) Check(ctx context.Context, words int64, timeout time.Duration) (int64, *Mismatch, error) {
	return m.check(ctx, words, timeout, backEnds[m.language].commands)
}

func (m *Model) check(ctx context.Context, words int64, timeout time.Duration, commands [][]string) (int64, *Mismatch, error) {
	b, t := backEnds[m.language], newTrial(m.form, words)
	driver, err := render(b, "driver"+b.extension+".tmpl", t)
	if err != nil {
		return 0, nil, err
	}
	output, err := run(ctx, timeout, commands, map[string]string{
		b.driver: m.named(driver) + "\n", "model" + b.extension: string(m.Text), "calls.txt": t.input.String(),
	})
	if _, exited := errors.AsType[*tool.ExitError](err); exited {
		if _, probe := run(ctx, timeout, commands, map[string]string{b.driver: b.probe}); probe != nil {
			return 0, nil, fmt.Errorf("%s %w; %s", b.tool.Programs[0], ErrUnusable, b.tool.Install())
		}
	}
	if err != nil {
		return 0, nil, err
	}
	mismatch, err := t.compare(output)
	return t.total, mismatch, err
}

// run returns what the last of some commands prints, in a folder that has these files.
func run(ctx context.Context, timeout time.Duration, commands [][]string, files map[string]string) (output string, err error) {
	w, err := tool.NewWorkspace(timeout)
	if err != nil {
		return "", err
	}
	defer w.Close()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(w.Dir, name), []byte(text), 0o666); err != nil {
			return "", fmt.Errorf("%w: %v", tool.ErrBroke, err)
		}
	}
	for _, command := range commands {
		if output, err = w.Output(ctx, command[0], command[1:]...); err != nil {
			return "", err
		}
	}
	return output, nil
}

// compare reads a line for each step.
func (t *trial) compare(output string) (*Mismatch, error) {
	seen := 0
	for line := range strings.Lines(output) {
		if seen < len(t.steps) {
			if s, got := t.steps[seen], strings.TrimSpace(line); got != s.want {
				return &Mismatch{t.Calls[s.call].Name, s.word, s.during, s.want, got}, nil
			}
		}
		seen++
	}
	if seen != len(t.steps) {
		return nil, fmt.Errorf("%w: the model answered %d calls of %d", tool.ErrBroke, seen, len(t.steps))
	}
	return nil, nil
}
