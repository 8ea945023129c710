package org.copeflow.streaming.metrics;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.copeflow.errors.InputException;

/** Serves a Micrometer registry at /metrics, in Prometheus's text format, and at /health whether the run is moving. */
public final class MetricsServer implements AutoCloseable {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics collections = new JvmGcMetrics();
    private final HttpServer server;
    private final String host;
    private final double stallSeconds;
    private volatile long lastProgress = System.nanoTime();

    /**
     * Starts serving.
     *
     * @param port 0 takes a free one
     * @param stallSeconds without progress, after which the process is unhealthy
     */
    public MetricsServer(String host, int port, double stallSeconds) {
        this.host = host;
        this.stallSeconds = stallSeconds;
        try {
            server = HttpServer.create(new InetSocketAddress(host, port), 0);
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    "cannot serve metrics on " + host + ":" + port + " (" + e.getMessage()
                            + "); choose another --metrics-port or --metrics-host.",
                    e);
        }
        List.of(new JvmMemoryMetrics(), new JvmThreadMetrics(), new ProcessorMetrics(), collections)
                .forEach(meters -> meters.bindTo(registry));
        Gauge.builder("copeflow.progress.age.seconds", this::idleSeconds).register(registry);
        server.createContext(
                "/metrics",
                exchange -> answer(exchange, 200, "text/plain; version=0.0.4; charset=utf-8", registry.scrape()));
        server.createContext("/health", this::health);
        server.start();
    }

    public void progressed() {
        lastProgress = System.nanoTime();
    }

    private double idleSeconds() {
        return (System.nanoTime() - lastProgress) / 1e9;
    }

    private void health(HttpExchange exchange) throws IOException {
        double idle = idleSeconds();
        answer(
                exchange,
                idle > stallSeconds ? 503 : 200,
                "application/json",
                String.format(
                        Locale.ROOT,
                        "{\"status\": \"%s\", \"seconds_since_progress\": %.1f}%n",
                        idle > stallSeconds ? "stalled" : "ok",
                        idle));
    }

    private static void answer(HttpExchange exchange, int status, String type, String text) throws IOException {
        try (exchange) {
            byte[] body = text.getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().set("Content-Type", type);
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    public MeterRegistry registry() {
        return registry;
    }

    public String url() {
        return "http://" + host + ":" + server.getAddress().getPort() + "/metrics";
    }

    @Override
    public void close() {
        server.stop(0);
        collections.close();
        registry.close();
    }
}
