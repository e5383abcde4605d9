// Package variated reads a model's random inputs from a variated server.
//
//	study, err := variated.Open(ctx, "http://127.0.0.1:8000", "clinic")
//	if err != nil {
//		return err
//	}
//	minutes := study.Scenario("second_nurse").Replication(3).Input("treatment").Next()
//	return study.Err()
//
// As with bufio.Scanner, reading returns no error. After a failure an input gives NaN, and Err says why.
package variated

import (
	"context"
	"encoding/json"
	"errors"
	"log"
	"maps"
	"net/http"
	"sync"
	"time"
)

// A Client is a server and how to talk to it. Its zero value is ready to use, from any number of goroutines.
// Its fields must not change once it is in use.
type Client struct {
	URL       string        // By default $VARIATED_URL, or else http://127.0.0.1:8000
	Key       string        // By default $VARIATED_KEY, or else none
	Block     int           // The most values in one request: 1,048,576. It changes no value
	Attempts  int           // At each request, with growing pauses between them: 7
	Timeout   time.Duration // How long an attempt may wait without receiving anything: 2 minutes
	OnWarning func(string)  // Called once for each of the server's warnings. By default they are logged
	HTTP      *http.Client  // For a transport of your own

	mutex  sync.Mutex
	warned map[string]bool
}

// Input opens a plain recipe for variates, arrivals, a trace or vectors: JSON in a string, or anything that
// encoding/json can write. ctx governs every read.
func (c *Client) Input(ctx context.Context, recipe any) (*Input, error) {
	body, err := encode(recipe)
	if err != nil {
		return nil, err
	}
	from := source{ctx: ctx, client: c, path: "/v1/inputs", recipe: body}
	about, err := from.describe("")
	if err != nil {
		return nil, err
	}
	// This cursor carries the seed, if the server chose it.
	return newInput(from, about, about.Cursor), nil
}

// Varying draws one variate for each entry of the lists, which give the parameters that the recipe leaves out.
func (c *Client) Varying(ctx context.Context, recipe map[string]any, lists map[string][]float64) ([]float64, error) {
	if len(lists) == 0 {
		return nil, errors.New("variated: give a list for at least one parameter")
	}
	count := 0
	for _, list := range lists {
		count = max(count, len(list))
	}
	if count == 0 {
		return nil, nil
	}
	fields := map[string]any{}
	maps.Copy(fields, recipe)
	fields["varying"] = lists
	body, err := encode(fields)
	if err != nil {
		return nil, err
	}
	var drawn block
	err = c.fetch(ctx, "/v1/variates.bin", body, c.attempts(), func(response *http.Response) error {
		if number(response, "Variated-Count") != count {
			return errMismatch
		}
		return drawn.fill(response, count)
	})
	if err != nil {
		return nil, err
	}
	c.warn(drawn.warning)
	values := make([]float64, count)
	for i := range values {
		values[i] = double(drawn.bytes[8*i:])
	}
	return values, nil
}

func encode(recipe any) ([]byte, error) {
	switch text := recipe.(type) {
	case string:
		return append([]byte{}, text...), nil
	case []byte:
		return append([]byte{}, text...), nil
	}
	return json.Marshal(recipe)
}

func (c *Client) warn(warning string) {
	const remembered = 1000
	c.mutex.Lock()
	if c.warned == nil || len(c.warned) > remembered {
		c.warned = map[string]bool{"": true}
	}
	repeated := c.warned[warning]
	c.warned[warning] = true
	c.mutex.Unlock()

	switch {
	case repeated:
	case c.OnWarning != nil:
		c.OnWarning(warning)
	default:
		log.Print("variated: warning: ", warning)
	}
}
