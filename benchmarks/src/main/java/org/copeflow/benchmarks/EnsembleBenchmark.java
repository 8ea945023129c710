package org.copeflow.benchmarks;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.copeflow.cli.VectorModule;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Model;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Workers;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.processor.ProcessorSettings.Member;

/**
 * Sixteen members on one thread, against sixteen of Speirs's published model as an earlier commit stepped them. All meet
 * the same forcing for the four years of a trial, and take turns by the week. Reading and tracking are not timed.
 *
 * <p>Arguments: the fitted configuration, and the compiled models of the earlier commit.
 */
public final class EnsembleBenchmark {
    private static final int MEMBERS = 16;
    private static final int YEARS = 4;

    /** The grid and the mixing of examples/north-atlantic-cost.toml; the diffusivities are also the defaults. */
    private static final List<String> AS_IN_A_FIT = List.of(
            "domain.resolution=[0.5, 1.0]", "transport.surface_diffusivity=100", "transport.deep_diffusivity=50");

    /** The members differ in these by up to a tenth, so that their clocks tick at different times, as in a fit. */
    private static final List<String> VARIED =
            List.of("development_rate", "development_food_scale", "background_fraction");

    private EnsembleBenchmark() {}

    public static void main(String[] args) throws IOException, ReflectiveOperationException {
        VectorModule.load();
        Configuration configuration = new Configuration(Path.of(args[0]), AS_IN_A_FIT, System.getenv());
        Stepping stepping = Stepping.of(configuration);
        Member fitted = configuration.member("finmarchicus");
        try (URLClassLoader loader = earlierModels(Path.of(args[1]))) {
            // The class has a package of its own in later commits.
            String home =
                    Files.isDirectory(Path.of(args[1], "org/copeflow/models/basin/speirs")) ? "basin.speirs" : "basin";
            Model earlier = loader.loadClass("org.copeflow.models." + home + ".Speirs")
                    .asSubclass(Model.class)
                    .getConstructor()
                    .newInstance();
            List<Member> centres = List.of(published(earlier), published(fitted.model()), fitted);
            // A year on other members first, so that the JIT has compiled all three.
            for (Member centre : centres) {
                List<Simulation> members =
                        start(centre, stepping).subList(0, centre.model().equals(earlier) ? 2 : MEMBERS);
                stepping.frames().forEach(frame -> time(members, frame));
            }
            List<List<Simulation>> ensembles =
                    centres.stream().map(member -> start(member, stepping)).toList();
            double[] seconds = new double[ensembles.size()];
            for (int year = 1; year <= YEARS; year++) {
                for (Frame frame : stepping.frames()) {
                    Arrays.setAll(seconds, i -> seconds[i] + time(ensembles.get(i), frame));
                }
            }
            double work = (double) MEMBERS * YEARS * stepping.sea().size();
            System.out.printf(
                    Locale.ROOT,
                    "Member-cell-years a second on %d cells: earlier %.0f, published %.0f, fitted %.0f%n",
                    stepping.sea().size(),
                    work / seconds[0],
                    work / seconds[1],
                    work / seconds[2]);
            Ratios.print("Published members over the earlier commit's", seconds[0] / seconds[1]);
            Ratios.print("Fitted members over the earlier commit's published ones", seconds[0] / seconds[2]);
        }
    }

    /** Loads the earlier commit's models against today's public API, so that both can be given the same frames. */
    private static URLClassLoader earlierModels(Path classes) throws IOException {
        ClassLoader allButModels = new ClassLoader(EnsembleBenchmark.class.getClassLoader()) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.matches("org\\.copeflow\\.models\\.(?!api\\.).*")) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name, resolve);
            }
        };
        return new URLClassLoader(new URL[] {classes.toUri().toURL()}, allButModels);
    }

    private static Member published(Model model) {
        return new Member(
                "published", model, "finmarchicus", new Parameters(model.parameters("finmarchicus"), Map.of()), "");
    }

    private static List<Simulation> start(Member centre, Stepping stepping) {
        SplittableRandom random = new SplittableRandom(1);
        Workers oneThread = new Workers(new ForkJoinPool(1));
        return IntStream.range(0, MEMBERS)
                .mapToObj(i -> centre.withParameters(
                        "member-" + i,
                        VARIED.stream()
                                .collect(Collectors.toMap(
                                        name -> name,
                                        name -> centre.parameters().number(name) * random.nextDouble(0.9, 1.1)))))
                .map(stepping.settings().starter(stepping.sea(), oneThread))
                .toList();
    }

    private static double time(List<Simulation> members, Frame frame) {
        long started = System.nanoTime();
        members.get(0).stepTogether(members, frame, Collections.nCopies(members.size(), Recorder.NOTHING));
        return (System.nanoTime() - started) / 1e9;
    }
}
