//go:build ros

package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"auction_routing/internal/cli"
	"auction_routing/internal/fleet"
	"auction_routing/internal/fleet/web"
)

func webCommand(o *options) *cobra.Command {
	var endpoint web.Endpoint
	var served web.Options
	cmd := &cobra.Command{
		Use:   "web",
		Short: "Serve a page on which to watch and steer the team, until interrupted",
		Example: `  fleet web
  fleet web --listen 0.0.0.0:8470 --read-only
  fleet web --listen :8470 --token-file token --tls-cert cert.pem --tls-key key.pem`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			listener, err := endpoint.Listen()
			if err != nil {
				return cli.BadInput(err)
			}
			defer listener.Close()
			if listener.Cleartext {
				cli.Warn(cmd, "without --tls-cert, whoever can read this network's packets can read the token")
			}
			return o.connect(func(client *fleet.Client) error {
				served.Title, served.Token, served.Hosts, served.Log = "Team "+o.fleet, listener.Token, listener.Hosts, client.Logger()
				server, err := web.New(served)
				if err != nil {
					return err
				}
				fmt.Fprintf(cmd.OutOrStdout(), "The team's page is at %s\n", listener.URL)
				if endpoint.TokenFile != "" {
					fmt.Fprintf(cmd.OutOrStdout(), "To open it, add #token= and the text of %s.\n", endpoint.TokenFile)
				}
				group, ctx := errgroup.WithContext(cmd.Context())
				group.Go(func() error { return server.Serve(ctx, listener) })
				group.Go(func() error { return relay(ctx, client, server) })
				return group.Wait()
			})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&endpoint.Address, "listen", web.DefaultAddress, "listen on `HOST:PORT`; beyond loopback, requests need a token")
	flags.StringVar(&endpoint.TokenFile, "token-file", "", "take the token from `FILE` (default: make one up, if one is needed)")
	flags.StringVar(&endpoint.CertFile, "tls-cert", "", "serve HTTPS, with the certificate in this PEM `FILE`")
	flags.StringVar(&endpoint.KeyFile, "tls-key", "", "the PEM `FILE` of its key")
	flags.StringArrayVar(&endpoint.Hosts, "host", nil, "also answer to this host `NAME`, and ask for a token; may be repeated")
	flags.BoolVar(&served.ReadOnly, "read-only", false, "take no orders")
	return cmd
}

// relay passes news to the server, even while an order waits for its answer, and orders to the team.
func relay(ctx context.Context, client *fleet.Client, server *web.Server) error {
	client.Silence = 2 * time.Second
	client.AfterListening = func() {
		server.Hear(&web.News{At: time.Now(), Team: client.Team(), Sightings: client.Sightings(), Ground: client.Ground()})
	}
	for {
		if err := client.Listen(ctx); errors.Is(err, context.Canceled) {
			return nil
		} else if err != nil {
			return err
		}
		server.PassOrder(client.Give)
	}
}
