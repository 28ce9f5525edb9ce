package dev.teleopd.server.http;

import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;

/** The reverse proxies whose {@code X-Forwarded-*} headers are believed. Anyone else's are ignored. */
public record TrustedProxies(List<IpSubnetFilterRule> networks) {
    boolean trusts(InetAddress address) {
        return networks.stream().anyMatch(network -> network.matches(new InetSocketAddress(address, 0)));
    }

    /** Whether a request that came without TLS had it as far as the proxy. */
    boolean endedTls(Request request) {
        return trusts(request.peer())
                && values(request, "X-Forwarded-Proto").stream().limit(1).anyMatch("https"::equalsIgnoreCase);
    }

    /** The request as the browser sent it: from its address, and to the host that it asked for. */
    Request unwrap(Request request) {
        if (!trusts(request.peer())) {
            return request;
        }
        // Each proxy appends its client, so all before the last stranger is that stranger's own word.
        InetAddress client = request.peer();
        List<String> hops = values(request, "X-Forwarded-For");
        for (int i = hops.size() - 1; i >= 0 && trusts(client); i--) {
            InetAddress hop = NetUtil.createInetAddressFromIpAddressString(
                    hops.get(i).replaceFirst("^([\\d.]+|\\[.*]):\\d+$", "$1"));
            if (hop == null) {
                break;
            }
            client = hop;
        }
        HttpHeaders headers = request.headers().copy();
        values(request, "X-Forwarded-Host").stream().findFirst().ifPresent(host -> headers.set("Host", host));
        return new Request(request.method(), request.path(), headers, request.body(), client);
    }

    private static List<String> values(Request request, String header) {
        return request.headers().getAll(header).stream()
                .flatMap(line -> Arrays.stream(line.split(",", -1)))
                .map(String::strip)
                .filter(value -> !value.isEmpty())
                .toList();
    }
}
