package verify

import (
	"context"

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
