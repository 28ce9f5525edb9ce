package dev.teleopd.server.http;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import java.net.InetAddress;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Bounds the open connections, and with them descriptors and memory. Past a bound the oldest one goes, not the
 * newcomer: idle connections must not keep out an operator who shares their address. The network's thread owns it.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing follows a close.
final class ConnectionLimit {
    static final int MAX_CONNECTIONS_PER_ADDRESS = 256;

    /** Also the bound of a trusted proxy, behind which everyone has one address. */
    static final int MAX_CONNECTIONS = 512;

    private final Map<InetAddress, Set<Channel>> byPeer = new HashMap<>();
    private int count;

    void admit(Channel channel, InetAddress peer, boolean isProxy) {
        Set<Channel> own = byPeer.computeIfAbsent(peer, first -> new LinkedHashSet<>());
        own.add(channel);
        count++;
        channel.closeFuture().addListener(closed -> remove(channel, peer));
        if (own.size() > MAX_CONNECTIONS_PER_ADDRESS && !isProxy) {
            closeOldest(peer);
        } else if (count > MAX_CONNECTIONS) {
            closeOldest(Collections.max(
                            byPeer.entrySet(),
                            Comparator.comparingInt(each -> each.getValue().size()))
                    .getKey());
        }
    }

    private void closeOldest(InetAddress peer) {
        Channel oldest = requireNonNull(byPeer.get(peer)).iterator().next();
        remove(oldest, peer);
        // Past the handlers: TLS would wait for its last words to be read.
        oldest.pipeline().firstContext().close();
    }

    private void remove(Channel channel, InetAddress peer) {
        Set<Channel> own = byPeer.get(peer);
        if (own != null && own.remove(channel)) {
            count--;
            if (own.isEmpty()) {
                byPeer.remove(peer);
            }
        }
    }
}
