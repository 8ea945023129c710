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

/** An HTTP server for Prometheus metrics at /metrics and a liveness check, based on progress, at /health. */
public final class MetricsServer implements AutoCloseable {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics gcMetrics = new JvmGcMetrics();
    private final HttpServer server;
    private final String host;
    private final double stallSeconds;
    private volatile long lastProgress = System.nanoTime();

    /**
     * Starts serving.
     *
     * @param port 0 picks a free port
     * @param stallSeconds the time without progress after which /health answers 503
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
        List.of(new JvmMemoryMetrics(), new JvmThreadMetrics(), new ProcessorMetrics(), gcMetrics)
                .forEach(meters -> meters.bindTo(registry));
        Gauge.builder("copeflow.progress.age.seconds", this::idleSeconds).register(registry);
        server.createContext(
                "/metrics",
                exchange -> respond(exchange, 200, "text/plain; version=0.0.4; charset=utf-8", registry.scrape()));
        server.createContext("/health", this::health);
        server.start();
    }

    public void recordProgress() {
        lastProgress = System.nanoTime();
    }

    private double idleSeconds() {
        return (System.nanoTime() - lastProgress) / 1e9;
    }

    private void health(HttpExchange exchange) throws IOException {
        double idle = idleSeconds();
        boolean stalled = idle > stallSeconds;
        String status = stalled ? "stalled" : "ok";
        String body =
                String.format(Locale.ROOT, "{\"status\": \"%s\", \"seconds_since_progress\": %.1f}%n", status, idle);
        respond(exchange, stalled ? 503 : 200, "application/json", body);
    }

    private static void respond(HttpExchange exchange, int status, String type, String text) throws IOException {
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
        gcMetrics.close();
        registry.close();
    }
}
