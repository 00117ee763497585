import { AbstractEditorExtension, dataContext, type InformalSettlementHousehold } from 'fieldstone';

const PER_CHILD = 500;

@dataContext('Informal Settlement', 'Household')
export class Compensation extends AbstractEditorExtension<InformalSettlementHousehold> {
  postInit(): void {
    const compensation = this.widget('compensation');
    compensation.setEnabled(false);
    compensation.setHint(`${PER_CHILD} for each child.`);
    this.widget('number_of_children').onChange((children) => {
      compensation.setValue(children === null ? null : Math.max(0, children) * PER_CHILD);
    });
  }
}
