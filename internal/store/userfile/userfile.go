// Package userfile finds and reads the files that users name, within a size limit.
package userfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"mdptui/internal/text"
)

// Read returns a file's content, unless it is larger than limit megabytes.
func Read(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Explain("read", path, err)
	}
	defer func() { _ = file.Close() }()
	var data []byte
	info, err := file.Stat()
	if err == nil && info.Size() <= limit<<20 {
		data, err = io.ReadAll(io.LimitReader(file, limit<<20+1))
	}
	if err != nil {
		return nil, Explain("read", path, err)
	}
	if max(info.Size(), int64(len(data))) > limit<<20 {
		return nil, fmt.Errorf("%s is larger than the limit of %d MB", text.Safe(path), limit)
	}
	return data, nil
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

// Explain words the error of an action on a file, such as "read", for its user. It keeps nil.
func Explain(action, path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot %s %s: %w", action, text.Safe(path), err)
}
