package variated

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"sync"
	"sync/atomic"
)

// A Study is one version of a study. Any number of goroutines may share it.
type Study struct {
	shared     *opened
	scenario   string
	antithetic bool
}

// opened is what a study has in common with its scenarios.
type opened struct {
	ctx          context.Context
	client       *Client
	path, digest string
	version      int
	descriptions sync.Map // By scenario and input
	failure      atomic.Pointer[error]
}

// Open opens the latest version of a study. An empty url is $VARIATED_URL, or else http://127.0.0.1:8000.
// ctx governs every read. [Client] has more settings.
func Open(ctx context.Context, url, name string) (*Study, error) {
	return (&Client{URL: url}).Study(ctx, name, 0)
}

// Study opens a version of a study, or with 0 the latest. Versions that are pushed later do not change it.
func (c *Client) Study(ctx context.Context, name string, version int) (*Study, error) {
	shared := &opened{ctx: ctx, client: c, path: "/v1/studies/" + url.PathEscape(name)}
	target := shared.path
	if version != 0 {
		target += fmt.Sprint("?version=", version)
	}
	err := c.fetch(ctx, target, nil, c.attempts(), func(response *http.Response) error {
		shared.version = number(response, "Variated-Version")
		shared.digest = response.Header.Get("Variated-Digest")
		if shared.version < 1 || shared.digest == "" {
			return errMismatch
		}
		_, err := io.Copy(io.Discard, response.Body)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &Study{shared: shared}, nil
}

// Version is the version that was opened.
func (s *Study) Version() int { return s.shared.version }

// Scenario is the study with a scenario's inputs in place of its own. An empty name is the study as written.
func (s *Study) Scenario(name string) *Study { return &Study{s.shared, name, s.antithetic} }

// Antithetic is the study whose replications use 1 - u wherever this one's use u.
func (s *Study) Antithetic() *Study { return &Study{s.shared, s.scenario, !s.antithetic} }

// Err is the first failure of any input, in any replication or scenario. Check it before trusting results.
func (s *Study) Err() error {
	if err := s.shared.failure.Load(); err != nil {
		return *err
	}
	return nil
}

// A Replication is one run of a model. Use it and its inputs from one goroutine at a time.
type Replication struct {
	study  *Study
	number int
	inputs map[string]*Input
	err    error
}

// Replication starts a replication, numbered from 0, with every input at its start.
func (s *Study) Replication(number int) *Replication {
	return &Replication{study: s, number: number, inputs: map[string]*Input{}}
}

// Input gives the same *Input each time, so that it goes on where it was.
func (r *Replication) Input(name string) *Input {
	if r.inputs[name] == nil {
		r.inputs[name] = r.open(name)
	}
	return r.inputs[name]
}

// Err is the first failure of any of this replication's inputs.
func (r *Replication) Err() error { return r.err }

func (r *Replication) open(name string) *Input {
	study, shared := r.study, r.study.shared
	from := source{
		ctx:     shared.ctx,
		client:  shared.client,
		version: shared.version,
		path:    shared.path + "/inputs/" + url.PathEscape(name),
		query: fmt.Sprintf("&version=%d&digest=%s&scenario=%s&replication=%d&antithetic=%t",
			shared.version, shared.digest, url.QueryEscape(study.scenario), r.number, study.antithetic),
	}
	var err error
	key := [2]string{study.scenario, name}
	about, known := shared.descriptions.Load(key)
	if !known {
		if about, err = from.describe(""); err == nil {
			shared.descriptions.Store(key, about)
		}
	}
	input := newInput(from, about.(description), "")
	input.onError = r.fail
	if err != nil {
		input.fail(err)
	}
	return input
}

func (r *Replication) fail(err error) {
	if r.err == nil {
		r.err = err
	}
	r.study.shared.failure.CompareAndSwap(nil, &err)
}
