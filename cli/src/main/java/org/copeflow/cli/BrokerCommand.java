package org.copeflow.cli;

import java.nio.file.Path;
import org.copeflow.streaming.broker.EmbeddedBroker;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import reactor.core.publisher.Mono;

@Command(name = "broker", description = "Runs a Kafka broker on loopback until it is stopped, and prints its address.")
final class BrokerCommand implements Runnable {
    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "Where clients connect (default: 9092; 0 takes a free one).")
    int port = 9092;

    @Option(names = "--dir", paramLabel = "DIR", description = "Where it keeps its data (default: out/broker).")
    Path directory = Path.of("out", "broker");

    private final Terminal terminal;
    private final Shutdown shutdown;

    BrokerCommand(Terminal terminal, Shutdown shutdown) {
        this.terminal = terminal;
        this.shutdown = shutdown;
    }

    @Override
    public void run() {
        try (EmbeddedBroker broker = EmbeddedBroker.start(directory, port)) {
            terminal.out().println(broker.bootstrapServers());
            terminal.say("The broker is ready, with its data in " + directory + ". Ctrl-C stops it.");
            shutdown.await(Mono.never());
        } catch (Shutdown.Interrupted e) {
            terminal.say("The broker has stopped.");
        }
    }
}
