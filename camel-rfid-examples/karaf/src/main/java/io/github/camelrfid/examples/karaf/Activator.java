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

/** Runs the routes while both this bundle and the component's bundle are active. */
public final class Activator implements BundleActivator {
    private final Bundle component = FrameworkUtil.getBundle(RfidComponent.class);
    private @Nullable BundleContext bundleContext;
    private @Nullable CamelContext running;

    @Override
    public synchronized void start(BundleContext context) {
        bundleContext = context;
        // The routes need the rfid component, which Camel registers when the component's bundle starts. A plain
        // BundleListener is always notified after that registration. A BundleTracker could be notified before it.
        context.addBundleListener(event -> startOrStopCamel());
        startOrStopCamel();
    }

    @Override
    public synchronized void stop(BundleContext context) {
        bundleContext = null;
        startOrStopCamel();
    }

    private synchronized void startOrStopCamel() {
        if (bundleContext != null && component.getState() == Bundle.ACTIVE) {
            if (running == null) {
                running = startCamel(bundleContext);
            }
        } else if (running != null) {
            running.stop();
            running = null;
        }
    }

    private static CamelContext startCamel(BundleContext bundleContext) {
        CamelContext camel = new OsgiDefaultCamelContext(bundleContext);
        // System properties with the same names override these defaults.
        camel.getPropertiesComponent().addInitialProperty("reader", "rfid:mm:sim");
        camel.getPropertiesComponent().addInitialProperty("tag", "3034257BF7194E4000001A85");
        camel.getPropertiesComponent().addInitialProperty("port", "4001");
        try {
            camel.addRoutes(new TagRoutes());
            camel.start();
        } catch (Exception e) {
            LoggerFactory.getLogger(Activator.class).error("Could not start the routes", e);
        }
        return camel;
    }
}
