package io.github.camelrfid.examples.karaf;

import io.github.camelrfid.component.RfidComponent;
import org.apache.camel.CamelContext;
import org.apache.camel.karaf.core.OsgiDefaultCamelContext;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.slf4j.LoggerFactory;

/** Runs the routes while both this bundle and the component's are active. */
public final class Activator implements BundleActivator {
    private final Bundle component = FrameworkUtil.getBundle(RfidComponent.class);
    private @Nullable BundleContext bundles;
    private @Nullable CamelContext running;

    @Override
    public synchronized void start(BundleContext context) {
        bundles = context;
        // Unlike a BundleTracker, a plain listener is sure to hear of a bundle after Camel has registered its
        // component.
        context.addBundleListener(event -> follow());
        follow();
    }

    @Override
    public synchronized void stop(BundleContext context) {
        bundles = null;
        follow();
    }

    private synchronized void follow() {
        if (bundles != null && component.getState() == Bundle.ACTIVE) {
            if (running == null) {
                running = startCamel(bundles);
            }
        } else if (running != null) {
            running.stop();
            running = null;
        }
    }

    private static CamelContext startCamel(BundleContext bundles) {
        CamelContext camel = new OsgiDefaultCamelContext(bundles);
        // A system property of the same name wins.
        camel.getPropertiesComponent().addInitialProperty("reader", "rfid:mm:sim");
        camel.getPropertiesComponent().addInitialProperty("tag", "3034257BF7194E4000001A85");
        camel.getPropertiesComponent().addInitialProperty("port", "4001");
        try {
            camel.addRoutes(new Tags());
            camel.start();
        } catch (Exception e) {
            LoggerFactory.getLogger(Activator.class).error("The routes did not start", e);
        }
        return camel;
    }
}
