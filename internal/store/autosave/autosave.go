// Package autosave keeps the workbench's state on disk. Each running copy
// writes only to a folder of its own, so copies cannot destroy each other's work.
package autosave

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"mdptui/internal/store/atomicfile"
	"mdptui/internal/store/userfile"
)

// A folder is removed once it is neither among the newest, nor recent, nor the last to hold some part.
const (
	keepCount = 20
	keepFor   = 30 * 24 * time.Hour
)

// Part is one saved file.
type Part struct {
	Name, Path string
	Saved      time.Time
}

// Store is where this copy saves.
type Store struct {
	root, folder string
}

// Open returns the store under $XDG_STATE_HOME. It touches nothing until the first Save.
func Open() *Store {
	base := os.Getenv("XDG_STATE_HOME")
	if base == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return &Store{}
		}
		base = filepath.Join(home, ".local", "state")
	}
	return &Store{root: filepath.Join(base, "mdptui")}
}

// Save writes a part atomically. It must not be called from two goroutines at once.
func (s *Store) Save(name string, data []byte) error {
	if s.root == "" {
		return errors.New("there is no home folder; set XDG_STATE_HOME")
	}
	if s.folder == "" || !userfile.Exists(s.folder) {
		err := os.MkdirAll(s.root, 0o700)
		if err == nil {
			s.folder, err = os.MkdirTemp(s.root, time.Now().Format("20060102-150405-"))
		}
		if err != nil {
			return fmt.Errorf("cannot write to %s: %w", s.root, cmp.Or(errors.Unwrap(err), err))
		}
		s.prune()
	}
	return atomicfile.Write(filepath.Join(s.folder, name+".json"), data)
}

// Parts lists what every session has saved, newest first.
func (s *Store) Parts() []Part {
	var parts []Part
	folders, _ := os.ReadDir(s.root)
	for _, folder := range folders {
		entries, _ := os.ReadDir(filepath.Join(s.root, folder.Name()))
		for _, entry := range entries {
			name, isPart := strings.CutSuffix(entry.Name(), ".json")
			if info, err := entry.Info(); err == nil && isPart {
				parts = append(parts, Part{name, filepath.Join(s.root, folder.Name(), entry.Name()), info.ModTime()})
			}
		}
	}
	slices.SortStableFunc(parts, func(a, b Part) int { return b.Saved.Compare(a.Saved) })
	return parts
}

func (s *Store) prune() {
	parts := s.Parts()
	keep, seen := map[string]bool{}, map[string]bool{}
	for _, part := range parts {
		if len(keep) < keepCount || time.Since(part.Saved) < keepFor || !seen[part.Name] {
			keep[filepath.Dir(part.Path)] = true
		}
		seen[part.Name] = true
	}
	for _, part := range parts {
		// Only a folder with a session's name is ours to clear.
		folder := filepath.Dir(part.Path)
		if ours, _ := filepath.Match("[0-9]*-[0-9]*-[0-9]*", filepath.Base(folder)); ours && !keep[folder] {
			_ = os.Remove(part.Path)
			_ = os.Remove(folder)
		}
	}
}
