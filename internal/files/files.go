// Package files reads within a size limit and writes atomically, with errors that a user can act on.
package files

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"mdptui/internal/text"
)

// Read returns a file's content, unless it is larger than limit megabytes.
func Read(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, explain("read", path, err)
	}
	defer func() { _ = file.Close() }()
	var data []byte
	info, err := file.Stat()
	if err == nil && info.Size() <= limit<<20 {
		data, err = io.ReadAll(io.LimitReader(file, limit<<20+1))
	}
	if err != nil {
		return nil, explain("read", path, err)
	}
	if max(info.Size(), int64(len(data))) > limit<<20 {
		return nil, fmt.Errorf("%s is larger than the limit of %d MB", text.Safe(path), limit)
	}
	return data, nil
}

// Write replaces a file in one step: a crash or a full disk leaves the old content whole.
func Write(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := fs.FileMode(0o644)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return explain("write", path, os.WriteFile(path, data, mode)) // a pipe or a device must not be replaced
	} else if err == nil {
		mode = info.Mode().Perm()
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".mdptui-*.tmp")
	if err != nil {
		return explain("write", path, err)
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Chmod(mode), file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return explain("write", path, err)
}

// CheckWritable says early why Write would fail for lack of a folder.
func CheckWritable(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder; give a file name", text.Safe(path))
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s", text.Safe(path), text.Safe(filepath.Dir(path)))
	}
	return nil
}

// Exists reports whether there is anything at the path.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Expand replaces a leading ~/ as a shell would.
func Expand(path string) string {
	if rest, found := strings.CutPrefix(path, "~/"); found {
		if home, err := os.UserHomeDir(); err == nil {
			return home + "/" + rest
		}
	}
	return path
}

func explain(action, path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot %s %s: %w", action, text.Safe(path), err)
}
