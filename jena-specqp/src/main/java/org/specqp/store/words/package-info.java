/** What {@code sq:words} stands for: the terms that fit some words, and their matches. */
@NullMarked
package org.specqp.store.words;

import org.jspecify.annotations.NullMarked;
