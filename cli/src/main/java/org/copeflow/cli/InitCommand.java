package org.copeflow.cli;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import org.copeflow.cli.config.Configuration;
import org.copeflow.errors.InputException;
import org.copeflow.tables.CsvFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Prints a commented configuration for your forcing files, and checks it.")
final class InitCommand implements Runnable {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "NetCDF files, directories or globs, or a station's table.")
    List<String> paths = new ArrayList<>();

    @Option(
            names = "--at",
            paramLabel = "LAT,LON",
            split = ",",
            description = "Runs at this station, and not on a grid.")
    List<Double> station = new ArrayList<>();

    @Option(
            names = "--station",
            paramLabel = "NAME",
            description = "Whose rows to use, in a table of several stations.")
    @Nullable
    String name;

    @Option(
            names = "--preset",
            paramLabel = "NAME",
            description = "Uses fitted parameters in place of the published ones: north-atlantic.")
    @Nullable
    String preset;

    @Option(
            names = "--write",
            paramLabel = "FILE",
            description = "Writes it to a new file, and not to standard output.")
    @Nullable
    Path destination;

    private final Terminal terminal;

    InitCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void run() {
        if (!station.isEmpty() && station.size() != 2) {
            throw new InputException("--at takes a latitude and a longitude, such as 66,2.");
        }
        FirstConfiguration first = new FirstConfiguration(Options.files(paths), station, name, preset);
        Path file = destination;
        try {
            if (file == null) {
                first.lines.forEach(terminal.out()::println);
                file = Files.write(Files.createTempFile("copeflow", ".toml"), first.lines);
                file.toFile().deleteOnExit();
            } else {
                Files.write(file, first.lines, StandardOpenOption.CREATE_NEW);
            }
        } catch (FileAlreadyExistsException e) {
            throw new InputException(destination + " already exists; choose another --write.", e);
        } catch (IOException e) {
            throw CsvFile.failure(Objects.requireNonNullElse(file, Path.of(System.getProperty("java.io.tmpdir"))), e);
        }
        first.guesses.forEach(terminal::say);
        check(file);
    }

    private void check(Path file) {
        try {
            Plan plan = new Plan(
                    new Configuration(file, List.of(), terminal.environment()),
                    ForkJoinPool.commonPool(),
                    terminal,
                    null);
            terminal.say(plan.headline());
        } catch (InputException e) {
            throw new InputException("the configuration is written, but needs an edit: " + e.getMessage(), e);
        }
        if (preset == null) {
            terminal.say(
                    "It has the published parameters. For North Atlantic Calanus, --preset north-atlantic gives fitted ones, which match the samples far better.");
        }
        terminal.say("Read it through, then: copeflow run " + Objects.requireNonNullElse(destination, "CONFIG"));
    }
}
