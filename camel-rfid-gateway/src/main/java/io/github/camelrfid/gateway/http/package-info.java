/**
 * The gateway's HTTP server: health checks, metrics, the read-only API and the status page. This package is not API,
 * and it gets the state of the readers, outputs and tags only through {@link
 * io.github.camelrfid.gateway.http.GatewayStatus}.
 */
@NullMarked
package io.github.camelrfid.gateway.http;

import org.jspecify.annotations.NullMarked;
