package verify

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/verify/internal/model"
)

// A ModelLanguage is one that [Model] prints.
type ModelLanguage = model.Language

// The languages: a C99 header, and a Python 3 module.
const (
	C      = model.C
	Python = model.Python
)

// ModelLanguages returns them all.
func ModelLanguages() []ModelLanguage { return model.Languages() }

// Model returns source code that gives the same bits as the design's core, and needs no library.
// Of the core's options, only the widths of a checker's counters change it. An empty name gives
// it that of the design's module.
func Model(ctx context.Context, d *catalog.Design, o circuit.Options, language ModelLanguage, name string) ([]byte, error) {
	info, err := d.Info(ctx, catalog.InfoOptions{Brief: true})
	if err != nil {
		return nil, err
	}
	m, err := model.New(ctx, d, info, model.Options{Language: language, Name: name, Core: o})
	if err != nil {
		return nil, err
	}
	return m.Text, nil
}

// A ModelCheck is one printed model's comparison with the software model.
type ModelCheck struct {
	Language ModelLanguage  `json:"language"` // c or python
	Tool     string         `json:"tool"`     // gcc or python3
	Title    string         `json:"title"`
	Version  string         `json:"version,omitempty"`
	Status   Status         `json:"status"`
	Reason   string         `json:"reason,omitempty"` // for Skipped and Broken
	Words    int64          `json:"words"`            // in all its runs; 0 unless it passed
	Mismatch *ModelMismatch `json:"mismatch,omitempty"`
	err      error
}

// A ModelMismatch is the first call of a printed model whose result differed.
type ModelMismatch = model.Mismatch

// ErrModelMismatch reports a printed model that differs from the software model. It is an [ErrMismatch] too.
var ErrModelMismatch error = modelMismatch{}

type modelMismatch struct{}

func (modelMismatch) Error() string { return "the C or Python model does not match the software model" }
func (modelMismatch) Unwrap() error { return ErrMismatch }

// startModels returns the checks of the printed models, which are complete once the group is.
func (s *session) startModels(ctx context.Context, group *sync.WaitGroup) []ModelCheck {
	if !s.Models || s.Wiring != nil {
		return []ModelCheck{}
	}
	checks := make([]ModelCheck, len(ModelLanguages()))
	for i, language := range ModelLanguages() {
		t := language.Tool()
		checks[i] = ModelCheck{Language: language, Tool: t.Programs[0], Title: t.Title, Status: Skipped}
		if s.Simulators != nil && len(s.Simulators) == 0 {
			checks[i].Reason = "no outside tool is run with --sim none"
		} else {
			group.Go(func() { s.checkModel(ctx, &checks[i]) })
		}
	}
	return checks
}

func (s *session) checkModel(ctx context.Context, c *ModelCheck) {
	t := c.Language.Tool()
	if err := t.Require(ctx, s.Timeout); err != nil {
		c.Reason = err.Error()
		return
	}
	c.Version = t.VersionOf(ctx, s.Timeout)
	var words int64
	// It has the design's own name, since one that suits HDL may not suit C.
	m, err := model.New(ctx, s.design, s.info, model.Options{Language: c.Language, Core: s.options})
	if err == nil {
		words, c.Mismatch, err = m.Check(ctx, s.bench.words, s.Timeout)
	}
	switch {
	case errors.Is(err, model.ErrUnusable):
		c.Reason = err.Error()
	case err != nil:
		c.err = fmt.Errorf("the %s model: %w", c.Language.Title(), err)
		c.Status, c.Reason = Broken, err.Error()
	case c.Mismatch != nil:
		c.Status = Fail
	default:
		c.Status, c.Words = Pass, words
	}
}
