package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"
)

var program = []file{{"infeas", 0o755, []byte("binary")}}

func TestATarHoldsAnExecutableInAFolder(t *testing.T) {
	var packed bytes.Buffer
	if err := writeTar(&packed, "infeas_1", program); err != nil {
		t.Fatal(err)
	}
	plain, err := gzip.NewReader(&packed)
	if err != nil {
		t.Fatal(err)
	}
	archive := tar.NewReader(plain)
	header, err := archive.Next()
	content, _ := io.ReadAll(archive)
	if err != nil || header.Name != "infeas_1/infeas" || header.Mode != 0o755 || string(content) != "binary" {
		t.Errorf("read %+v, %q, %v", header, content, err)
	}
}

func TestAZipHoldsItsFileInAFolder(t *testing.T) {
	var packed bytes.Buffer
	if err := writeZip(&packed, "infeas_1", program); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		t.Fatal(err)
	}
	if content, err := fs.ReadFile(archive, "infeas_1/infeas"); err != nil || string(content) != "binary" {
		t.Errorf("read %q, %v", content, err)
	}
}
