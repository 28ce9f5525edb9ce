package dev.teleopd.support;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** This machine's names and addresses. Nothing here asks a name server, which an offline network may lack. */
public final class Host {
    private Host() {}

    /**
     * The addresses of all interfaces that are up, without loopback and link-local ones. IPv4 comes first, and a real
     * interface before a virtual one such as Docker's.
     */
    public static List<InetAddress> addresses() {
        try {
            List<NetworkInterface> links = Collections.list(NetworkInterface.getNetworkInterfaces());
            links.sort(Comparator.comparing(Host::isVirtual));
            List<InetAddress> addresses = new ArrayList<>();
            for (NetworkInterface link : links) {
                if (link.isUp() && !link.isLoopback()) {
                    link.inetAddresses()
                            .filter(address -> address instanceof Inet4Address || !address.isLinkLocalAddress())
                            .forEach(addresses::add);
                }
            }
            addresses.sort(Comparator.comparing(address -> address instanceof Inet6Address));
            return addresses;
        } catch (SocketException noInterfaces) {
            return List.of();
        }
    }

    /** In lower case: localhost, the host name, and its multicast DNS form. */
    public static Set<String> names() {
        Set<String> names = new LinkedHashSet<>(List.of("localhost"));
        String name = hostName().strip().toLowerCase(Locale.ROOT);
        if (name.matches("[a-z0-9][a-z0-9.-]*")) {
            names.add(name);
            names.add(name.replaceFirst("\\..*", "") + ".local");
        }
        return names;
    }

    public static boolean isPort(int number) {
        return number >= 1 && number <= 65535;
    }

    private static boolean isVirtual(NetworkInterface link) {
        return Files.exists(Path.of("/sys/devices/virtual/net", link.getName()));
    }

    /** Empty if it is unknown. */
    private static String hostName() {
        Path linux = Path.of("/proc/sys/kernel/hostname");
        try {
            return Files.exists(linux)
                    ? Files.readAllLines(linux).get(0)
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException e) {
            return "";
        }
    }
}
