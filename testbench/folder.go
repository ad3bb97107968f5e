package testbench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
	"github.com/lfsrsim/lfsrsim/internal/setting"
)

// A Source is the text of a core in one language.
type Source struct {
	Language hdlgen.Language
	Text     []byte
}

// A Folder is a place for a core, its bench and the files that run them.
//
// A file there that was edited, or came from another design, is kept as NAME.orig when it is
// replaced. A core's languages share one vector file, so those that the folder already has are
// brought up to date along with those that are asked for.
type Folder struct {
	Dir    string
	Force  bool   // replaces files that lfsrsim did not generate
	Design string // tells one design's files from another's
	Bench  *Bench

	// Core returns the core in a language, or nil to leave the one that is there.
	Core func(hdlgen.Language) ([]byte, error)

	// Instance, if not nil, returns the core's instantiation template in a language.
	Instance func(hdlgen.Language) ([]byte, error)
}

// WriteFolder writes the cores, their benches, the vectors, a Makefile and a FuseSoC file to
// dir, and returns their names. A file that lfsrsim did not generate is replaced only with force.
// It is [Folder.Write] without the warnings.
func (b *Bench) WriteFolder(ctx context.Context, dir string, force bool, cores ...Source) ([]string, error) {
	var languages []hdlgen.Language
	texts := map[hdlgen.Language][]byte{}
	for _, core := range cores {
		languages, texts[core.Language] = append(languages, core.Language), core.Text
	}
	f := Folder{Dir: dir, Force: force, Bench: b, Core: func(l hdlgen.Language) ([]byte, error) { return texts[l], nil }}
	names, _, err := f.Write(ctx, languages...)
	return names, err
}

// Write writes the core and its bench in each language, the vectors, a Makefile and a FuseSoC
// file. It returns their names, and a warning for each file that it kept.
func (f Folder) Write(ctx context.Context, languages ...hdlgen.Language) (names, warnings []string, err error) {
	if err := cmp.Or(f.checkBenchName(), f.checkCoreName()); err != nil {
		return nil, nil, err
	}
	all := f.languages(languages)
	parts, err := f.parts(all)
	if err != nil {
		return nil, nil, err
	}
	var files []outfile.File
	for _, p := range parts {
		if old, spared := f.spares(p, languages); !spared {
			files = append(files, p.File)
		} else if !old.Marked {
			warnings = append(warnings, fmt.Sprintf("%s is not lfsrsim's and is left as it is, so it may not match the new vectors", f.path(p.Name)))
		}
	}
	instances, err := f.instances(all)
	if err != nil {
		return nil, nil, err
	}
	files = append(files, instances...)
	makefile, err := fromTemplate("Makefile", "Makefile.tmpl", struct{}{}).Stamped("")
	if err != nil {
		return nil, nil, err
	}
	fusesoc, err := f.Bench.fuseSoC(all).Stamped(f.Design)
	if err != nil {
		return nil, nil, err
	}
	return f.update(ctx, "", warnings, append(files, makefile, fusesoc))
}

// instances returns the templates. Their extensions, which are Vivado's, keep them out of a
// build that takes every .v or .vhd file.
func (f Folder) instances(languages []hdlgen.Language) (files []outfile.File, _ error) {
	for _, language := range languages {
		name := f.Bench.Name + pick(language == hdlgen.VHDL, "_inst.vho", "_inst.veo")
		if f.Instance == nil || slices.ContainsFunc(files, func(f outfile.File) bool { return f.Name == name }) {
			continue
		}
		text, err := f.Instance(language)
		if err != nil {
			return nil, err
		}
		files = append(files, outfile.Bytes(name, text))
	}
	return files, nil
}

// WriteBench writes only a bench and its vectors, for a module that is elsewhere. If a bench in
// another language needs the vectors that are there, they go to a folder inside.
func (f Folder) WriteBench(ctx context.Context, language hdlgen.Language) (names, warnings []string, err error) {
	if err := f.checkBenchName(); err != nil {
		return nil, nil, err
	}
	f.Core = func(hdlgen.Language) ([]byte, error) { return nil, nil }
	parts, err := f.parts([]hdlgen.Language{language})
	if err != nil {
		return nil, nil, err
	}
	bench, vectors, inside := parts[0].File, parts[1].File, ""
	if old, ok := outfile.Inspect(f.path(vectors.Name)); ok && len(f.languages([]hdlgen.Language{language})) > 1 {
		if next, err := vectors.Summary(); err != nil || next.Sum != old.Sum {
			inside = "own-" + language.String()
			warnings = []string{fmt.Sprintf("a bench in another language needs %s as it is, so this one is in %s", f.path(vectors.Name), f.path(inside))}
		}
	}
	return f.update(ctx, inside, warnings, []outfile.File{bench, vectors})
}

// Stale says how each core, bench and vector file differs from what [Folder.Write] would make
// it. The Makefile and the FuseSoC file are not HDL, and are left out.
func (f Folder) Stale(languages ...hdlgen.Language) (differences []string, err error) {
	parts, err := f.parts(f.languages(languages))
	if err != nil {
		return nil, err
	}
	for _, p := range parts {
		want, err := p.Bytes()
		if err != nil {
			return nil, err
		}
		difference, err := outfile.Stale(f.path(p.Name), want)
		if err != nil {
			return nil, err
		}
		if difference == "" {
			continue
		}
		if _, spared := f.spares(p, languages); spared {
			difference += "; it was changed by hand, so only asking for " + p.language.Title() + " will replace it"
		}
		differences = append(differences, difference)
	}
	return differences, nil
}

func (f Folder) path(name string) string { return filepath.Join(f.Dir, name) }

func (f Folder) update(ctx context.Context, inside string, warnings []string, files []outfile.File) (names, _ []string, err error) {
	for _, file := range files {
		names = append(names, path.Join(inside, file.Name))
	}
	kept, err := outfile.Update(ctx, f.path(inside), f.Force, files...)
	return names, append(warnings, kept...), err
}

// languages returns those asked for, and then any other in which the folder has this bench.
func (f Folder) languages(asked []hdlgen.Language) []hdlgen.Language {
	all := slices.Clone(asked)
	for _, language := range hdlgen.Languages() {
		if slices.Contains(all, language) {
			continue
		}
		if bench, ok := outfile.Inspect(f.path(f.Bench.SourceName(language))); ok {
			if core, _ := outfile.Inspect(f.path(f.Bench.Name + language.Extension())); bench.Marked || core.Marked {
				all = append(all, language)
			}
		}
	}
	return all
}

// A part is a core, a bench or the vectors.
type part struct {
	outfile.File
	language hdlgen.Language
	shared   bool // by all languages
}

func (f Folder) parts(languages []hdlgen.Language) (parts []part, err error) {
	if len(languages) == 0 {
		return nil, errors.New("a folder needs a core in at least one language")
	}
	b := f.Bench
	l, err := b.layout()
	if err != nil {
		return nil, err
	}
	for _, language := range languages {
		if _, known := fuseSoCLanguages[language]; !known {
			return nil, fmt.Errorf("unknown language %v", language)
		}
		core, err := f.Core(language)
		if err != nil {
			return nil, err
		}
		if core != nil {
			parts = append(parts, part{File: outfile.Bytes(b.Name+language.Extension(), core), language: language})
		}
		text, err := l.source(language)
		if err != nil {
			return nil, err
		}
		bench, err := outfile.Bytes(b.SourceName(language), text).Stamped(f.Design)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part{File: bench, language: language})
	}
	vectors, err := outfile.File{Name: b.VectorsName(), Write: b.WriteVectors}.Stamped(f.Design)
	return append(parts, part{File: vectors, shared: true}), err
}

// spares reports whether a file in a language that was not asked for stays as it is: because it
// is not ours, or is an edit of the very text that would replace it.
func (f Folder) spares(p part, asked []hdlgen.Language) (old outfile.Summary, _ bool) {
	if p.shared || slices.Contains(asked, p.language) {
		return old, false
	}
	old, ok := outfile.Inspect(f.path(p.Name))
	next, _ := p.Summary() // it is in memory
	return old, ok && (!old.Marked || old.Edited() && old.CameFrom(next))
}

// checkBenchName refuses a bench whose files would be named as a core's in the folder are.
func (f Folder) checkBenchName() error {
	name := f.Bench.Name + "_tb"
	return f.refuse(name, name+".", "a core, and the bench of "+f.Bench.Name+" would have its name")
}

// checkCoreName refuses a core whose files would be named as a bench's in the folder are.
func (f Folder) checkCoreName() error {
	return f.refuse(f.Bench.Name, "self-checking bench", "the bench of "+strings.TrimSuffix(f.Bench.Name, "_tb")+", and this core would have its name")
}

func (f Folder) refuse(stem, title, what string) error {
	for _, language := range hdlgen.Languages() {
		path := f.path(stem + language.Extension())
		if s, _ := outfile.Inspect(path); strings.HasPrefix(s.Title, title) && !f.Force {
			return setting.Errorf("%s is %s; choose another {name} or another folder", path, what)
		}
	}
	return nil
}

func fromTemplate[T any](name, template string, data T) outfile.File {
	return outfile.File{Name: name, Write: func(w io.Writer) error { return templates.ExecuteTemplate(w, template, data) }}
}
