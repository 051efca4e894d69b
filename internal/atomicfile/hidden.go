package atomicfile

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"sync"
)

// hidden holds the files that are being filled. It is nil after [Abandon].
var (
	hidden      = map[string]*os.File{}
	hiddenMutex sync.Mutex
)

// Abandon removes the files that are being filled, and fails all later writes. It is for a process about to exit at once.
func Abandon() {
	hiddenMutex.Lock()
	defer hiddenMutex.Unlock()
	for name, file := range hidden {
		_ = file.Close() // Windows removes no open file.
		_ = os.Remove(name)
	}
	hidden = nil
}

func createBeside(path string) (*os.File, error) {
	hiddenMutex.Lock()
	defer hiddenMutex.Unlock()
	if hidden == nil {
		return nil, errors.New("modlp is ending")
	}
	name := filepath.Join(filepath.Dir(path), ".modlp-"+rand.Text()+".tmp")
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		hidden[name] = file
	}
	return file, err
}

// discard ends the life of a hidden file, which may have been renamed by now.
func discard(name string) {
	_ = os.Remove(name)
	hiddenMutex.Lock()
	defer hiddenMutex.Unlock()
	delete(hidden, name)
}
