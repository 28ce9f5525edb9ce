/** Talks to browsers: HTTPS for the page and its routes, and WebRTC for video and input. */
package dev.teleopd.server;
