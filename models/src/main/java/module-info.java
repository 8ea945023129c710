/** The population models. Only {@code org.copeflow.models.api} is public; the models are found through it. */
module org.copeflow.models {
    requires static transitive org.jspecify;
    // Optional: with it, members are stepped together.
    requires static jdk.incubator.vector;

    exports org.copeflow.models.api;

    uses org.copeflow.models.api.Model;

    // Also in META-INF/services, for the class path.
    provides org.copeflow.models.api.Model with
            org.copeflow.models.bandara.Bandara,
            org.copeflow.models.basin.speirs.Speirs,
            org.copeflow.models.basin.wilson.Wilson,
            org.copeflow.models.brennan.Brennan,
            org.copeflow.models.terui.Terui;
}
