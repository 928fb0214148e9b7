package model

import (
	"errors"
	"maps"
	"sync"
)

// MaxAttachmentMB is the limit on the size of a file that a model names.
const MaxAttachmentMB = 1024

// Opener returns the content of a file that a model names.
type Opener func(name string) ([]byte, error)

// attachments are the files of a spec's File fields. Each is read once, and
// shared with the specs made from that one, so that a run is saved with the very table that it solved.
type attachments struct {
	open  Opener
	mutex sync.Mutex
	read  map[string][]byte
}

// WithFiles returns the spec with a way to open the files that it names, and with some that are already read.
func (s Spec) WithFiles(open Opener, read map[string][]byte) Spec {
	s.files = &attachments{open: open, read: map[string][]byte{}}
	maps.Copy(s.files.read, read)
	return s
}

// Files returns the content of the files that the spec names, as far as building it has read them.
func (s Spec) Files() map[string][]byte {
	if s.files == nil {
		return nil
	}
	s.files.mutex.Lock()
	defer s.files.mutex.Unlock()
	named := map[string][]byte{}
	for _, f := range s.Kind.Fields {
		content, isRead := s.files.read[s.Texts[f.Key]]
		if f.Type == File && isRead {
			named[s.Texts[f.Key]] = content
		}
	}
	return named
}

func (a *attachments) content(name string) ([]byte, error) {
	if a == nil {
		return nil, errors.New("this model was not read from a file, so it cannot name another")
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if content, isRead := a.read[name]; isRead {
		return content, nil
	}
	content, err := a.open(name)
	if err == nil {
		a.read[name] = content
	}
	return content, err
}
