package runfile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"

	"mdptui/internal/model"
	"mdptui/internal/text"
)

func packFiles(files map[string][]byte) map[string][]byte {
	packed := map[string][]byte{}
	for name, content := range files {
		// Nothing here can fail: the level is a valid one, and a buffer takes any write.
		var buffer bytes.Buffer
		writer, _ := gzip.NewWriterLevel(&buffer, gzip.BestSpeed)
		_, _ = writer.Write(content)
		_ = writer.Close()
		packed[name] = buffer.Bytes()
	}
	return packed
}

func unpackFiles(packed map[string][]byte) (map[string][]byte, error) {
	const limit = model.MaxAttachmentMB << 20
	files := map[string][]byte{}
	for name, content := range packed {
		reader, err := gzip.NewReader(bytes.NewReader(content))
		if err == nil {
			files[name], err = io.ReadAll(io.LimitReader(reader, limit+1))
		}
		if err != nil || len(files[name]) > limit {
			return nil, fmt.Errorf("its copy of %s cannot be unpacked", text.Quote(name))
		}
	}
	return files, nil
}
