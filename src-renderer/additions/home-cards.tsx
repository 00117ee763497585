import type { ReactNode } from 'react';
import { Card } from '../home/card';
import { AdditionView } from './addition-view';
import classes from './additions.module.css';
import { idOf, useAdditions } from './use-additions';

export function HomeCards({ profile }: { profile: string }): ReactNode {
  const cards = useAdditions('card', { profile });
  if (cards.length === 0) return null;
  return (
    <div className={classes.cards}>
      {cards.map((card) => (
        <Card key={idOf(card)} title={card.label}>
          <AdditionView addition={card} />
        </Card>
      ))}
    </div>
  );
}
