// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/natefinch/atomic"
)

// Write fills a hidden file beside path through write, and then renames it to path. After an error nothing has
// changed. A link is followed, and an existing file keeps its permissions. A device or a pipe is written directly, and
// so is a file that standard output or standard error is sent to.
func Write(path string, write func(io.Writer) error) error {
	return describe(path, replace(path, write, true))
}

// WriteBytes is [Write] for content that is at hand.
func WriteBytes(path string, content []byte) error {
	return Write(path, writing(content))
}

// WriteUnsynced is [WriteBytes] that does not wait for the disk. After a power cut the file may be damaged.
func WriteUnsynced(path string, content []byte) error {
	return describe(path, replace(path, writing(content), false))
}

func writing(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

// Check returns the error that [Write] would meet in creating path, so that long work need not end in it.
func Check(path string) error {
	old, err := existing(path)
	if err != nil || old != nil && (!old.Mode().IsRegular() || standardStream(old) != nil) {
		return describe(path, err)
	}
	file, err := createBeside(target(path))
	if err != nil {
		return describe(path, err)
	}
	defer discard(file.Name())
	return describe(path, file.Close())
}

// existing returns what is at path, or nil, and an error if it is not to be written.
func existing(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && path != "":
		return nil, nil
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a directory")
	case info.Mode().IsRegular() && info.Mode().Perm()&0o222 == 0: // a rename would pay no heed
		return nil, errors.New("it is read-only")
	}
	return info, nil
}

// standardStream returns the stream that is sent to the file, or nil. To replace that file, as /dev/stdout names it
// after ">> log", would lose both what it held and what is printed later.
func standardStream(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if sent, err := stream.Stat(); err == nil && info != nil && os.SameFile(info, sent) {
			return stream
		}
	}
	return nil
}

func replace(path string, write func(io.Writer) error, sync bool) error {
	old, err := existing(path)
	if err != nil {
		return err
	}
	if stream := standardStream(old); stream != nil {
		return fill(stream, write)
	}
	if old != nil && !old.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return cmp.Or(fill(file, write), file.Close())
	}
	path = target(path)
	file, err := createBeside(path)
	if err != nil {
		return err
	}
	defer discard(file.Name())
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	if err = fill(file, write); err == nil && sync {
		_ = file.Sync() // So that a crash leaves no empty file under the name. Some file systems cannot.
	}
	if err = cmp.Or(err, file.Close()); err != nil {
		return err
	}
	return atomic.ReplaceFile(file.Name(), path)
}

// target follows the links at path, also to a file that is yet to be made. [existing] has refused a loop of them.
func target(path string) string {
	for {
		dir, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(dir); err == nil {
			dir, path = resolved+string(filepath.Separator), filepath.Join(resolved, name)
		}
		link, err := os.Readlink(path)
		if err != nil {
			return path
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + link // Join would cancel ".." against a linked directory.
		}
	}
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriter(file)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// describe names the user's file in place of the hidden one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, isPathErr := errors.AsType[*fs.PathError](err); isPathErr {
		err = pathErr.Err
	} else if linkErr, isLinkErr := errors.AsType[*os.LinkError](err); isLinkErr {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
