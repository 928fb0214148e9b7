// Package atomicfile reads within a size limit and writes atomically, with errors that a user can act on.
package atomicfile

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"mdptui/internal/store/userfile"
	"mdptui/internal/text"
)

// Write replaces a file in one step: a crash or a full disk leaves the old content whole.
func Write(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := fs.FileMode(0o644)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return userfile.Explain("write", path, os.WriteFile(path, data, mode)) // a pipe or a device must not be replaced
	} else if err == nil {
		mode = info.Mode().Perm()
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".mdptui-*.tmp")
	if err != nil {
		return userfile.Explain("write", path, err)
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Chmod(mode), file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return userfile.Explain("write", path, err)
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
